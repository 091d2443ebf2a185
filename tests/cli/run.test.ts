import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import {
  answer,
  BREAKS,
  CHECK,
  FILES,
  HAS_NOTHING,
  LAUNCHER,
  MATH,
  makeProject,
  SESSION,
  TIDIES,
  TIDIES_ONCE,
  TOKEN,
} from '../support/project.ts';

const outcomes = ({ visits }) => visits.map(({ outcome }) => outcome);

test('a pipe gets plain lines, with the command, the diffstats and where the logs are', async () => {
  const project = makeProject();
  const { exitCode, stdout } = await project.run(
    TIDIES_ONCE,
    'src/auth',
    '--review',
    'never',
    '--evidence',
    'off',
  );
  expect(exitCode).toBe(0);
  expect(stdout).toContain(`validated by: ${CHECK}`);
  expect(stdout).toContain(`${TOKEN}: refactor(auth): tidy up (1 file +1 -0)`);
  expect(stdout).toContain('2 commits in 4 visits, 0 failed.');
  expect(stdout).not.toContain('\x1b');
  const logs = /^Logs: (.*)$/m.exec(stdout)[1];
  expect(readFileSync(join(logs, 'attempts/1/agent.log'), 'utf8')).toContain('tidy up');
  const events = readFileSync(join(logs, 'events.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).type);
  expect([events[0], events.at(-1)]).toEqual(['run-started', 'run-ended']);
});

test.runIf(process.platform === 'linux')('a terminal gets progress and a closing table', async () => {
  const project = makeProject();
  const agent = project.writeOutside('agent.sh', TIDIES_ONCE);
  const line = `node "${LAUNCHER}" run ${TOKEN} --agent-command ${agent} --validation-command "${CHECK}"`;
  const { stdout } = await execa('script', ['-qec', line, '/dev/null'], {
    cwd: project.root,
    env: { ...project.env, TERM: 'xterm' },
    extendEnv: false,
  });
  expect(stdout).toContain('0 s  The agent is at work');
  expect(stdout).toMatch(/Outcome +Target +Commit +Diffstat +What/);
  expect(stdout).toMatch(/committed +src\/auth\/token.js +\w{10} +1 file \+1 -0 +refactor/);
});

test('the agent gets the brief, the step and the files, and its last JSON line is the answer', async () => {
  const project = makeProject();
  const agent = `cat /dev/stdin > "$OUTSIDE/brief"; echo "$RATCHET_STEP $RATCHET_FILES" > "$OUTSIDE/env"; echo x >> ${MATH}
    ${answer({ summary: 'first', why: 'w' })}; ${answer({ summary: 'second', why: 'w' })}; echo '{not json'; echo done`;
  await project.run(
    agent,
    '--paths',
    `${TOKEN}:${MATH}`,
    '--max-refactors',
    '1',
    '--scope-instruction',
    'Only names.',
    '--commit-message-prefix',
    'continuous refactor',
  );
  expect(project.readOutside('env')).toBe(`edit ${TOKEN}\n${MATH}\n`);
  expect(project.readOutside('brief')).toContain('Instruction: Only names.');
  expect(project.subjects()[0]).toBe('continuous refactor: second');
});

test("with no answer, the target's files alone are claimed", async () => {
  const project = makeProject();
  const summary = await project.runJson(
    `echo x >> ${TOKEN}; echo BROKEN >> ${MATH}; echo '{"log": 1}'`,
    TOKEN,
    '--max-refactors',
    '1',
  );
  expect(project.filesOf()).toEqual([TOKEN]);
  expect(project.dirty()).toEqual([` M ${MATH}`]);
  expect(summary.notices.join()).toContain(`${MATH} changed during an attempt whose agent gave no answer`);
});

test('an entry of a targets file is visited once, in order, and not again the next night', async () => {
  const project = makeProject();
  const lines = [
    { description: 'Second name', files: [MATH], scoping: 'only add', 'effort-override': 'high' },
    { description: 'd', files: [TOKEN] },
  ];
  const file = project.writeOutside('t.jsonl', lines.map((line) => JSON.stringify(line)).join('\n'));
  const { visits } = await project.runJson(`cat >> "$OUTSIDE/briefs"; ${TIDIES}`, '--targets', file);
  expect(visits.map(({ target }) => target)).toEqual([MATH, TOKEN]);
  expect(project.readOutside('briefs')).toContain('Second name\n\nScope: only add');
  expect((await project.runJson(TIDIES, '--targets', file)).visits).toEqual([]);
});

test('visits are capped: at 10 by default, at --max-refactors, or not at all with 0', async () => {
  const project = makeProject();
  expect(await project.runJson(TIDIES, TOKEN)).toMatchObject({
    exitCode: 0,
    counts: { commits: 10 },
    done: { reason: 'max-refactors' },
  });
  expect(outcomes(await project.runJson(HAS_NOTHING, 'src', '--max-refactors', '2'))).toEqual([
    'nothing-to-do',
    'nothing-to-do',
  ]);
  const eleven = `if [ $(wc -l < ${MATH}) -gt 11 ]; then ${HAS_NOTHING}; else ${TIDIES}; fi`;
  expect((await project.runJson(eleven, MATH, '--max-refactors', '0')).counts.commits).toBe(11);
});

test('attempts are capped: at 2 by default, at --max-attempts, or not at all with 0', async () => {
  const project = makeProject();
  expect((await project.runJson(BREAKS, TOKEN)).visits).toMatchObject([{ outcome: 'failed', attempts: 2 }]);
  expect((await project.runJson(BREAKS, TOKEN, '--max-attempts', '3')).visits).toMatchObject([
    { attempts: 3 },
  ]);
  const mendsLate = `if [ $(grep -c BROKEN ${TOKEN}) -lt 4 ]; then ${BREAKS}; else echo mended > ${TOKEN}; fi`;
  expect(
    (await project.runJson(mendsLate, TOKEN, '--max-attempts', '0', '--max-refactors', '1')).visits,
  ).toMatchObject([{ outcome: 'committed', attempts: 5 }]);
});

test('failures in a row stop the run with exit code 1, and a commit resets their count', async () => {
  const project = makeProject({ 'src/z.js': 'z\n' });
  const stopped = await project.runJson(BREAKS, 'src', '--max-attempts', '1');
  expect(stopped).toMatchObject({
    exitCode: 1,
    done: { reason: 'max-consecutive-failures' },
    counts: { visits: 3, targetsLeft: 1 },
  });
  expect(project.dirty()).toEqual([]);
  const agent = `if [ "$RATCHET_FILES" = ${SESSION} ]; then ${TIDIES_ONCE}; else ${BREAKS}; fi`;
  const mixed = await project.runJson(
    agent,
    'src',
    '--max-attempts',
    '1',
    '--max-consecutive-failures',
    '2',
    '--scope-instruction',
    'again',
  );
  expect(outcomes(mixed)).toEqual(['failed', 'committed', 'failed', 'failed']);
});

test('what a crashed, overlong or unreadable agent left is never committed', async () => {
  const project = makeProject();
  for (const [agent, code] of [
    [`${TIDIES}; exit 3`, 'agent-failed'],
    [`${TIDIES}; sleep 600`, 'agent-timeout'],
    [`${TIDIES}; ${answer({ outcome: 'maybe' })}`, 'bad-answer'],
  ]) {
    const { visits } = await project.runJson(agent, TOKEN, '--max-attempts', '1', '--timeout', '2');
    expect(visits).toMatchObject([{ outcome: 'failed', problems: [{ code }], snapshot: expect.any(String) }]);
  }
  expect(project.subjects()).toEqual(['Import']);
  expect(project.read(TOKEN)).toBe(FILES[TOKEN]);
});

test('--sleep pauses between visits, with no attempt open, and not after the last', async () => {
  const project = makeProject();
  expect((await project.run(TIDIES, TOKEN, '--max-refactors', '1', '--sleep', '600')).exitCode).toBe(0);
  const child = project.run(TIDIES, TOKEN, '--sleep', '600');
  for await (const line of child.iterable({ preserveNewlines: false }))
    if (line.startsWith('committed')) child.kill('SIGINT');
  expect((await child).exitCode).toBe(130);
  expect(project.subjects()).toHaveLength(3);
});

test('prompt files replace the role and the mend, and the taste stays', async () => {
  const project = makeProject();
  const [role, fix] = [
    project.writeOutside('role.md', '\ufeffMY ROLE\r\n'),
    project.writeOutside('fix.md', 'MY FIX'),
  ];
  const { stdout } = await project.run(
    `cat > "$OUTSIDE/brief"; echo AGENT SAYS; ${BREAKS}`,
    TOKEN,
    '--refactoring-prompt',
    role,
    '--fix-prompt',
    fix,
    '--show-agent-logs',
    '--show-command-logs',
  );
  expect(project.readOutside('brief')).toMatch(/^MY ROLE\n\n## Target.*## Taste.*## Last failure\n\nMY FIX/s);
  expect(stdout).toContain('AGENT SAYS');
  expect(stdout).toContain(`${TOKEN}:7:BROKEN`);
  expect((await project.run(TIDIES, TOKEN, '--fix-prompt', 'missing.md')).stderr).toContain(
    'missing.md does not exist',
  );
});

test('run-once makes one attempt, from any folder, and exits with 1 when it is rejected', async () => {
  const project = makeProject();
  await project.ratchet(
    'init',
    '--validation-command',
    CHECK,
    '--with',
    'command',
    '--agent-command',
    TIDIES,
  );
  expect(
    (
      await project
        .at(project.outside)
        .ratchet('run-once', '--repo-root', project.root, '--extensions', '.js')
    ).exitCode,
  ).toBe(0);
  expect((await project.at(project.path('src')).ratchet('run-once', 'math.js')).exitCode).toBe(0);
  expect(project.filesOf()).toEqual([MATH]);
  const rejected = await project.ratchet(
    'run-once',
    '--globs',
    'src/auth/*.js:lib/*.js',
    '--agent-command',
    BREAKS,
    '--json',
  );
  expect(rejected.exitCode).toBe(1);
  expect(JSON.parse(rejected.stdout).counts).toMatchObject({ visits: 1, attempts: 1 });
  expect(project.subjects()).toHaveLength(3);
});

test('wrong usage exits with 2, and a refusal with 1', async () => {
  const project = makeProject();
  for (const args of [
    ['rnu'],
    ['run', '--nope'],
    ['run', '--max-attempts', '-1'],
    ['run', '--max-refactors', 'two'],
    ['run', '--with', 'command'],
  ]) {
    expect((await project.ratchet(...args)).exitCode, args.join(' ')).toBe(2);
  }
  expect((await project.ratchet('rnu')).stderr).toContain('Did you mean run?');
  expect(await project.runJson(TIDIES, 'src/atuh')).toMatchObject({
    exitCode: 1,
    error: { code: 'no-match' },
    next: 'Did you mean src/auth?',
  });
});

test('run-once speaks neither of its limit nor of the targets that it was not asked to visit', async () => {
  const flags = ['--agent-command', TIDIES, '--validation-command', CHECK, '--evidence', 'off'];
  const { stdout } = await makeProject().ratchet('run-once', 'src', ...flags);
  expect(stdout).toContain('1 commit in 1 visit, 0 failed.\n');
  expect(stdout).not.toMatch(/limit|left|--resume/);
});
