import { existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import {
  answer,
  BREAKS,
  CHECK,
  HAS_NOTHING,
  MATH,
  makeProject,
  SESSION,
  TIDIES,
  TIDIES_ONCE,
  TOKEN,
} from '../support/project.ts';
import { connect } from '../support/server.ts';

const worktreesOf = (project) => project.git('worktree', 'list').split('\n').length - 1;
const branchesOf = (project) => project.git('branch', '--format=%(refname:short)').split('\n');

test("a dirty checkout is left alone, every change but the set-up is the agent's, and only the branch remains", async () => {
  const project = makeProject();
  project.append(TOKEN, 'BROKEN, and mine');
  project.write('secret.local.js', 'ignored');
  project.checksAlso('[ -f installed.js -a -f secret.local.js ] || exit 1');
  const agent = `echo '// new' > src/auth/new.js; echo "require('./new');" >> "$RATCHET_FILES"`;
  const setup = ['--setup-command', 'touch installed.js; echo changed >> NOTES.md'];
  const run = await project.runJson(
    agent,
    project.path(TOKEN),
    '--worktree',
    '--max-refactors',
    '1',
    ...setup,
  );
  expect([run.exitCode, run.worktree], run.stderr).toEqual([0, { home: project.root, baseBranch: 'main' }]);
  expect(project.filesOf(run.branch)).toEqual(['src/auth/new.js', TOKEN]);
  expect([project.subjects(), project.dirty(), worktreesOf(project), existsSync(run.repo)]).toEqual([
    ['Import'],
    [` M ${TOKEN}`],
    0,
    false,
  ]);

  const resumed = await project.runJson(TIDIES, '--resume', '--max-refactors', '1');
  expect([resumed.run, resumed.counts.commits, worktreesOf(project)], resumed.stderr).toEqual([
    run.run,
    2,
    0,
  ]);
});

test('files beside a worktree, or in the place where it was, are not removed with it', async () => {
  const project = makeProject();
  const agent = `echo mine > ../beside; ${TIDIES}`;
  const run = await project.runJson(agent, TOKEN, '--worktree', '--max-refactors', '1');
  const there = project.at(run.repo);
  onTestFinished(() => rmSync(dirname(run.repo), { recursive: true }));
  expect([existsSync(run.repo), there.read('../beside')]).toEqual([false, 'mine\n']);
  there.write('thoughts.md', 'mine');
  const { error } = await project.runJson(TIDIES, '--resume');
  expect([error.message, there.read('thoughts.md')]).toEqual([
    expect.stringContaining('no longer its worktree'),
    'mine',
  ]);
});

test("the checks cannot write to the person's ignored file that is too large to copy", async () => {
  const project = makeProject({ '.gitignore': '*.db\n' });
  const size = 40 * 2 ** 20;
  project.write('data.db', '');
  truncateSync(project.path('data.db'), size);
  project.checksAlso('echo wiped > data.db');
  const { all } = await project.run(HAS_NOTHING, TOKEN, '--worktree');
  expect([statSync(project.path('data.db')).size, all]).toEqual([
    size,
    expect.stringContaining('too large to copy: data.db'),
  ]);
});

test('a worktree gets no more than 256 MB of ignored files in all', async () => {
  const project = makeProject({ '.gitignore': '*.db\n' });
  for (let n = 0; n < 9; n++) {
    project.write(`${n}.db`, '');
    truncateSync(project.path(`${n}.db`), 30 * 2 ** 20);
  }
  project.checksAlso('ls *.db | wc -l > "$OUTSIDE/copied"');
  const { all } = await project.run(HAS_NOTHING, TOKEN, '--worktree');
  expect([Number(project.readOutside('copied')), all]).toEqual([
    8,
    expect.stringContaining('too large to copy: 8.db'),
  ]);
});

test('a start that fails, and a run with no commit, leave nothing', async () => {
  const project = makeProject();
  const failed = await project.run(
    TIDIES,
    TOKEN,
    '--worktree',
    '--setup-command',
    'echo no registry; exit 3',
  );
  expect([failed.exitCode, failed.stderr]).toEqual([1, expect.stringContaining('no registry')]);
  await project.run(HAS_NOTHING, TOKEN, '--worktree');
  expect([branchesOf(project), worktreesOf(project)]).toEqual([['main'], 0]);
});

test("the tests run the worktree's code, through a workspace link and an editable install", async () => {
  const project = makeProject({ 'lib/shop.py': 'PRICE = 1\n', '.gitignore': 'node_modules/\n.venv/\n' });
  mkdirSync(project.path('node_modules'));
  symlinkSync(project.path('src'), project.path('node_modules/shop'));
  project.write('.venv/pyvenv.cfg', '');
  project.write('.venv/lib/python3/site-packages/shop.pth', `${project.path('lib')}\n`);
  const check = `! grep -q BROKEN node_modules/shop/math.js && python3 -c "import site; site.addsitedir('.venv/lib/python3/site-packages'); import shop"`;
  for (const file of [MATH, 'lib/shop.py']) {
    const { visits } = await project.runJson(
      BREAKS,
      file,
      '--worktree',
      '--max-attempts',
      '1',
      '--validation-command',
      check,
    );
    expect(visits[0].problems).toMatchObject([{ code: 'validation-failed' }]);
  }
});

test.for([
  [
    'a link that set-up makes',
    (project) => ['--setup-command', `mkdir node_modules; ln -s '${project.path('src')}' node_modules/shop`],
  ],
  ['the validation command', (project) => ['--validation-command', `cd '${project.root}' && ${CHECK}`]],
])("it is refused where %s leads to the checkout's code", async ([, flags]) => {
  const project = makeProject();
  expect((await project.runJson(TIDIES, TOKEN, '--worktree', ...flags(project))).error.code).toBe(
    'not-own-code',
  );
});

test('a killed run is recovered by the next, with its edits saved', async () => {
  const project = makeProject();
  await project.run(`echo unsaved >> "$RATCHET_FILES"; kill -9 $PPID`, TOKEN, '--worktree');
  expect(worktreesOf(project)).toBe(1);
  await project.run(TIDIES_ONCE, SESSION, '--worktree');
  const snapshot = project.git('for-each-ref', '--format=%(refname)', 'refs/ratchet');
  expect([worktreesOf(project), project.git('show', `${snapshot}:${TOKEN}`)]).toEqual([
    0,
    expect.stringContaining('unsaved'),
  ]);
});

test.for(['move', 'lock'])(
  'a worktree that a person has made theirs with `%s` is never swept',
  async (verb) => {
    const project = makeProject();
    await project.run('pwd > "$OUTSIDE/where"; kill -9 $PPID', TOKEN, '--worktree');
    const moved = verb === 'move' ? [join(project.outside, 'look')] : [];
    project.git('worktree', verb, project.readOutside('where').trim(), ...moved);
    await project.run(HAS_NOTHING, SESSION, '--worktree');
    expect([worktreesOf(project), project.has(TOKEN)]).toEqual([1, true]);
    project.git('worktree', 'remove', '-ff', moved[0] ?? project.readOutside('where').trim());
  },
);

test('in a conversation the tools follow the run into its worktree, which stays while work is in it', async () => {
  const project = makeProject();
  project.append(MATH, 'BROKEN, and mine');
  const server = await connect(project);
  const { worktree, branch } = await server.start({ worktree: true, maxRefactors: 1 });
  const there = project.at(worktree);
  expect([worktree.startsWith(project.path('.ratchet/worktrees/')), project.dirty()]).toEqual([
    true,
    [` M ${MATH}`],
  ]);
  expect((await server.refusal('run_start', { validationCommand: CHECK })).code).toBe('run-open');
  expect((await server.call('run_next')).step.brief).toContain(worktree);
  there.append(TOKEN, '// tidy');
  expect((await server.submit()).verdict).toBe('committed');
  expect([project.filesOf(branch), project.subjects()]).toEqual([[TOKEN], ['Import']]);
  there.write('thoughts.md', 'mine');
  expect((await server.call('run_finish')).notices.join()).toContain('thoughts.md has uncommitted changes');
  there.git('clean', '-fq');
  expect((await server.call('run_finish')).branch).toBe(branch);
  expect([readdirSync(project.path('.ratchet/worktrees')), (await server.call('status')).repo]).toEqual([
    [],
    project.root,
  ]);
});

test('three shards, as clones of one remote, cover every target once, and their branches merge cleanly', async () => {
  const files = ['a', 'b', 'c', 'd', 'e', 'f'].map((area) => `areas/${area}/index.js`);
  const origin = makeProject(Object.fromEntries(files.map((file) => [file, 'exports.one = 1;\n'])));
  origin.writeOutside(
    'targets.jsonl',
    files.map((file) => JSON.stringify({ description: 'Tidy', files: [file] })).join('\n'),
  );
  const visited = [];
  const branches = [];
  for (const index of [1, 2, 3]) {
    const clone = origin.at(join(origin.outside, `clone-${index}`));
    origin.git('clone', '-q', '.', clone.root);
    const run = await clone.runJson(
      TIDIES,
      '--targets',
      '../targets.jsonl',
      '--shard',
      `${index}/3`,
      '--worktree',
    );
    expect(run.counts.commits, run.stderr).toBeGreaterThan(0);
    visited.push(...run.visits.map(({ target }) => target));
    branches.push(run.branch);
    clone.git('push', '-q', 'origin', run.branch);
  }
  expect(visited.sort()).toEqual(files);
  origin.git('merge', '-qm', 'Merge', ...branches);
  expect(files.map((file) => origin.read(file))).toEqual(files.map(() => 'exports.one = 1;\n// tidy\n'));
});

test("a shard may not change a file of another shard's folder", async () => {
  const project = makeProject({ [MATH]: "require('./auth/token');\n" });
  const agent = `echo '// tidy' | tee -a ${TOKEN} >> ${MATH}; ${answer({ summary: 'tidy', why: 'Untidy.', files: [MATH] })}`;
  const problems = [];
  for (const shard of ['1/4', '2/4']) {
    const { visits, exitCode } = await project.runJson(agent, TOKEN, '--shard', shard, '--max-attempts', '1');
    problems.push([exitCode, visits[0]?.problems[0].code]);
  }
  expect(problems).toEqual([
    [0, 'out-of-shard'],
    [0, undefined],
  ]);
});
