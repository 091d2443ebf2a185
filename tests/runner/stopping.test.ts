import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { until, untilGone } from '../support/processes.ts';
import {
  CHECK,
  HAS_NOTHING,
  LAUNCHER,
  MATH,
  makeProject,
  type Project,
  SESSION,
  TIDIES,
  TOKEN,
} from '../support/project.ts';

const STALLS = `echo '// half' >> "$RATCHET_FILES"; sleep 300 & echo $! > "$OUTSIDE/pid"; wait`;
const TARGETS = [TOKEN, SESSION, MATH];

function projectWithQueue() {
  const entries = TARGETS.map((file) => JSON.stringify({ description: 'Tidy', files: [file] }));
  return makeProject({ 'targets.jsonl': entries.join('\n') });
}

async function json(project: Project, ...args: string[]) {
  const { stdout, exitCode } = await project.ratchet('run', '--json', ...args);
  return { ...JSON.parse(stdout), exitCode };
}

const outcomes = ({ visits }) => visits.map(({ target, outcome }) => [target, outcome]);

test('a killed run is resumed with its agent, its queue and its cap, and then with a new cap', async () => {
  const project = projectWithQueue();
  const stallsOnce = `if [ "$RATCHET_FILES" = ${SESSION} ] && [ ! -f "$OUTSIDE/pid" ]; then ${STALLS}; fi; ${TIDIES}`;
  const first = project.run(stallsOnce, '--targets=targets.jsonl', '--max-refactors=2');
  const stalled = Number(await until(() => project.readOutside('pid')));
  expect((await json(project, '--resume')).error.code).toBe('run-open');
  first.kill('SIGKILL');
  await untilGone(stalled);

  const second = await json(project, '--resume');
  expect(second.done.reason).toBe('max-refactors');
  expect(outcomes(second)).toEqual([TOKEN, SESSION].map((file) => [file, 'committed']));
  expect(project.read(SESSION)).not.toContain('half');

  project.git('switch', '-qc', 'other');
  expect((await json(project, '--resume')).next).toContain('Switch back to main');
  project.git('switch', '-q', 'main');
  expect((await json(project, '--resume', '--with=builtin')).exitCode).toBe(2);

  const third = await json(project, '--resume', '--max-refactors=5', '--evidence=run');
  expect(outcomes(third)).toEqual(TARGETS.map((file) => [file, 'committed']));
  expect(third).toMatchObject({ run: second.run, usage: { calls: 3 } });
  expect(third.notices).toContainEqual(expect.stringContaining('does not use --evidence'));
  expect((await json(project, '--resume')).error.message).toContain('has no target left');
});

test('--until ends an agent at work with its children, and that is no failure', async () => {
  const project = projectWithQueue();
  const { stdout, exitCode } = await project.run(STALLS, '--targets=targets.jsonl', '--until=3s');
  expect(stdout).toMatch(
    /Reached the time to stop.*\n0 commits in . visits?, 0 failed.*\n`ratchet run --resume`/,
  );
  expect([exitCode, project.dirty()]).toEqual([0, []]);
  if (project.readOutside('pid')) await untilGone(Number(project.readOutside('pid')));
});

test('a command that exits with 75 is waited for, and Ctrl-C ends the wait', async () => {
  const project = projectWithQueue();
  const run = project.run('exit 75', '--targets=targets.jsonl', '--json');
  let said = '';
  run.stderr.on('data', (chunk) => {
    said += chunk;
  });
  await until(() => said.includes('Waiting until'));
  run.kill('SIGINT');
  const { stdout, exitCode } = await run;
  expect(JSON.parse(stdout).counts).toMatchObject({ attempts: 1, failed: 0 });
  expect(exitCode).toBe(130);
});

test('an agent can start a run in another repository, but not in a worktree of its own', async () => {
  const project = makeProject();
  const [other, worktree] = [makeProject().root, join(project.outside, 'worktree')];
  project.git('worktree', 'add', '-qb', 'side', worktree);
  const runIn = (root, log) =>
    `node '${LAUNCHER}' run src --repo-root '${root}' --validation-command true > "$OUTSIDE/${log}" 2>&1`;
  project.checksAlso('echo "mark=$RATCHET_AGENT_IN" > "$OUTSIDE/checks"');
  await project.run(
    `${runIn(other, 'other')}; ${runIn(worktree, 'own')}; ${TIDIES}`,
    MATH,
    '--max-refactors=1',
  );
  expect(project.readOutside('own')).toContain('cannot start another run');
  expect(project.readOutside('other')).toContain('No target is left');
  expect(project.readOutside('checks')).toBe('mark=\n');
});

test('what cannot be kept is refused before a run starts', async () => {
  const project = makeProject();
  const bin = join(project.outside, 'bin');
  mkdirSync(bin);
  symlinkSync(execaSync('sh', ['-c', 'command -v git']).stdout, join(bin, 'git'));
  project.env.PATH = bin;
  for (const [args, code, words] of [
    [['--with=codex', '--max-cost=5'], 2, 'Codex reports no cost'],
    [['--agent-command', HAS_NOTHING, '--max-tokens=2m'], 2, 'reports no tokens'],
    [
      ['--with=claude', '--default-effort=high', '--max-allowed-effort=low'],
      2,
      'above the most that is allowed',
    ],
    [['--focus-on-live-migrations'], 2, 'cannot do migrations'],
    [['--until=2001-01-01T00:00'], 2, 'That time has passed'],
    [['--with=claude'], 1, 'npm install -g @anthropic-ai/claude-code'],
    [['--resume'], 1, 'no run to resume'],
  ] as const) {
    const { exitCode, stderr } = await project.ratchet('run', 'src', '--validation-command', CHECK, ...args);
    expect([exitCode, stderr]).toEqual([code, expect.stringContaining(words)]);
  }
  expect(project.has('.git/ratchet')).toBe(false);
});

test('an agent that neither edits nor answers is told apart from one with nothing to do', async () => {
  const project = makeProject();
  expect((await project.run('true', TOKEN)).all).toContain('changed nothing and gave no answer');
  expect((await project.run(HAS_NOTHING, TOKEN)).all).not.toContain('gave no answer');
});
