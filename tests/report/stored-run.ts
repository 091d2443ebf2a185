import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openRepository } from '../../mcp-server/src/git/repository.ts';
import { Run } from '../../mcp-server/src/run/run.ts';

const USAGE = { calls: 1, seconds: 30, inputTokens: 11_000, outputTokens: 1000, costUsd: 0.25 };

/** A run with no visit yet, stored as the engine stores it. */
export async function storedRun(project) {
  const caller = { repo: await openRepository(project.root), driver: 'terminal', notify: () => undefined };
  const run = Run.create(caller, {
    root: project.root,
    branch: 'main',
    startedAt: new Date().toISOString(),
    options: { maxRefactors: 0, maxAttempts: 1, maxConsecutiveFailures: 0, allowRedBaseline: false },
    taste: '',
    validation: { command: 'make test', packages: [] },
    targets: [],
    skipped: [],
    unwatched: [],
  });
  return { caller, run };
}

/** Real commits, each of which adds a file of 40 lines. */
export function addCommits(project, run, amount) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const input = Array.from({ length: amount }, (_, index) =>
    [
      'commit refs/heads/main\ncommitter Test <test@example.invalid> 1700000000 +0000\n',
      data(`refactor: step ${index}\n\nRatchet-Validation: make test\nRatchet-Run: ${run.id}\n`),
      index === 0 ? `from ${project.head()}\n` : '',
      `M 100644 inline steps/${index}.js\n${data(`step(${index});\n`.repeat(40))}`,
    ].join(''),
  ).join('');
  execFileSync('git', ['fast-import', '--quiet'], { cwd: project.root, env: project.env, input });
  for (const [index, commit] of project
    .git('rev-list', '--reverse', `-${amount}`, 'HEAD')
    .split('\n')
    .entries()) {
    const subject = `refactor: step ${index}`;
    const diffstat = { files: 1, insertions: 40, deletions: 0 };
    addVisit(run, `steps/${index}.js`, {
      outcome: 'committed',
      commit,
      subject,
      why: 'It was long.',
      diffstat,
    });
  }
}

function addVisit(run, target, result) {
  const visit = { target, files: [target], attempts: 1, ...result };
  run.state.visits.push({ ...visit, usage: USAGE });
  run.state.attemptsOpened++;
  run.state.usage = { ...USAGE, costUsd: USAGE.costUsd * run.state.visits.length };
  run.record({ type: 'visit-ended', message: '', ...visit });
}

export function addFailure(run, target, problem, line) {
  const attempt = run.state.attemptsOpened + 1;
  const problems = [{ mend: '', ...problem }];
  const diff = `diff --git a/${target} b/${target}\n@@ -0,0 +1,100 @@\n${`+${line}\n`.repeat(100)}`;
  writeFileSync(join(run.attemptFolder(attempt), 'change.diff'), diff);
  run.record({ type: 'attempt-rejected', message: '', attempt, problems });
  addVisit(run, target, { outcome: 'failed', problems, snapshot: `refs/ratchet/${run.id}/${attempt}` });
}
