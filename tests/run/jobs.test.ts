import { expect, test } from 'vitest';
import { answer, MATH, makeProject, SESSION, TIDIES, TOKEN } from '../support/project.ts';

const ALL = [TOKEN, SESSION, MATH];
const SAID = answer({ summary: 'tidy up', why: 'It was untidy.' });

function targets(project, files = ALL) {
  const lines = files.map((file) => JSON.stringify({ description: 'Tidy', files: [file] }));
  return ['--targets', project.writeOutside('targets.jsonl', lines.join('\n'))];
}

/** Goes on only once this many agents are at work, which one job alone could never reach. */
const meeting = (agents: number) =>
  `echo x >> "$OUTSIDE/met"; while [ $(wc -l < "$OUTSIDE/met") -lt ${agents} ]; do sleep 0.05; done`;

const isTidy = (project) =>
  [project.git('worktree', 'list').split('\n').length, project.has('.git/ratchet/lock')].join() === '1,false';

test('targets are edited side by side, and land in a line beside uncommitted work, each with its own usage', async () => {
  const project = makeProject();
  project.append('NOTES.md', 'mine');
  const run = await project.runJson(
    `${meeting(3)}; ${TIDIES}`,
    ...targets(project),
    '--jobs',
    '4',
    '--timeout',
    '60',
  );
  expect(
    run.visits.map(({ outcome, usage }) => [outcome, usage.calls]),
    run.stderr,
  ).toEqual(ALL.map(() => ['committed', 1]));
  expect(['HEAD', 'HEAD~1', 'HEAD~2'].flatMap((commit) => project.filesOf(commit)).sort()).toEqual(
    ALL.toSorted(),
  );
  expect([project.dirty(), isTidy(project)]).toEqual([[' M NOTES.md'], true]);
});

test('of two changes that are green apart and red together, one gets in, and the other is mended in its job', async () => {
  const project = makeProject();
  project.checksAlso('[ $(grep -rl lock src | wc -l) -lt 2 ] || exit 1');
  const agent = `${meeting(2)}; if grep -q lock "$RATCHET_FILES"; then sed -i s/lock/mended/ "$RATCHET_FILES"; else echo '// lock' >> "$RATCHET_FILES"; fi; ${SAID}`;
  const run = await project.runJson(
    agent,
    ...targets(project, [TOKEN, MATH]),
    '--jobs',
    '2',
    '--worktree',
    '--timeout',
    '60',
  );
  expect(
    run.visits.map(({ outcome, attempts }) => [outcome, attempts]),
    run.stderr,
  ).toEqual([
    ['committed', 1],
    ['committed', 2],
  ]);
  expect(project.git('grep', '-hoE', 'lock|mended', run.branch, '--', 'src').split('\n').sort()).toEqual([
    'lock',
    'mended',
  ]);
  expect(isTidy(project)).toBe(true);
});

test('targets that share a dependent take turns, and the cap counts the visits under way', async () => {
  const project = makeProject({
    'src/app.js': "require('./math');\nrequire('./auth/token');\nrequire('./auth/session');\n",
  });
  const agent = `mkdir "$OUTSIDE/busy" || exit 1; sleep 0.5; rmdir "$OUTSIDE/busy"; ${TIDIES}`;
  const run = await project.runJson(agent, ...targets(project), '--jobs', '3', '--max-refactors', '2');
  expect([run.counts, run.done.reason]).toMatchObject([
    { attempts: 2, commits: 2, targetsLeft: 1 },
    'max-refactors',
  ]);
});

test("a job's edit never overwrites what a person typed meanwhile", async () => {
  const project = makeProject();
  const agent = `[ -f "$OUTSIDE/typed" ] || echo mine | tee "$OUTSIDE/typed" >> '${project.path(TOKEN)}'; ${TIDIES}`;
  const run = await project.runJson(
    agent,
    ...targets(project, [TOKEN]),
    '--jobs',
    '2',
    '--max-attempts',
    '1',
  );
  expect([run.visits[0].outcome, project.read(TOKEN).endsWith('};\nmine\n'), project.subjects()]).toEqual([
    'failed',
    true,
    ['Import'],
  ]);
  const [snapshot] = /refs\/ratchet\/[\w/-]+/.exec(run.visits[0].problems[0].message);
  expect(project.git('show', `${snapshot}:${TOKEN}`)).toContain('// tidy');
});

test("after a kill, each job's edits are saved, and a resumed run does every target", async () => {
  const project = makeProject();
  const pid = '"$OUTSIDE/killed"';
  await project.run(
    `echo unsaved >> "$RATCHET_FILES"; ${meeting(2)}; mkdir ${pid} && kill -9 $PPID; sleep 1`,
    ...targets(project),
    '--jobs',
    '2',
  );
  const run = await project.runJson(TIDIES, '--resume');
  expect([run.counts.commits, run.counts.visits, isTidy(project)], run.stderr).toEqual([3, 3, true]);
  const snapshots = project.git('for-each-ref', '--format=%(refname)', 'refs/ratchet').split('\n');
  expect(snapshots.map((ref) => project.git('show', ref).includes('+unsaved'))).toEqual([true, true]);
});
