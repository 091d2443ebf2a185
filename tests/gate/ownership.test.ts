import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CHECK, FILES, MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { codesOf, connect, noticesOf, openAttempt } from '../support/server.ts';

test('a target with uncommitted work is skipped and named, and with none left the run is refused', async () => {
  const project = makeProject();
  project.append(TOKEN, '// mine');
  const server = await connect(project);
  expect(await server.refusal('run_start', { paths: [TOKEN], validationCommand: CHECK })).toMatchObject({
    code: 'uncommitted-targets',
    message: expect.stringContaining(TOKEN),
  });
  const started = await server.start({ paths: ['src/auth'] });
  expect(started).toMatchObject({
    targets: [{ files: [SESSION] }],
    skipped: [{ path: TOKEN, code: 'uncommitted' }],
  });
});

test("a person's broken work in progress fails no cleanup, since the checks run on a copy", async () => {
  const project = makeProject();
  project.append(MATH, 'BROKEN');
  project.write('node_modules/dep/index.js', '');
  project.write('settings.local.js', '');
  project.checksAlso('[ -f node_modules/dep/index.js ] && [ -f settings.local.js ] && git log -1 || exit 1');
  const { server } = await openAttempt(project);
  project.append(TOKEN, '// tidy');
  expect((await server.submit()).verdict).toBe('committed');
  expect(project.filesOf()).toEqual([TOKEN]);
  expect(project.dirty()).toEqual([` M ${MATH}`]);
  expect(project.validations()).not.toContain(project.root);
});

test("a change that passes only thanks to a person's uncommitted file is rejected", async () => {
  const project = makeProject();
  project.write('src/theirs.js', '');
  project.checksAlso(`! grep -q theirs ${TOKEN} || [ -f src/theirs.js ] || exit 1`);
  const { server } = await openAttempt(project);
  project.append(TOKEN, "require('../theirs');");
  expect(codesOf(await server.submit())).toEqual(['validation-failed']);
});

test('a change that appears in an attempt is listed, at no cost, until it is claimed or disowned', async () => {
  const tied = makeProject({ [SESSION]: "require('./token');\n" });
  const { project, server } = await openAttempt(tied, { maxAttempts: 1 });
  for (const file of [TOKEN, SESSION, 'NOTES.md']) project.append(file, '// edit');
  project.append(MATH, 'BROKEN');
  const asked = await server.submit();
  expect(asked).toMatchObject({ verdict: 'rejected', attemptOpen: true });
  expect(asked.problems.map(({ code, file }) => [code, file])).toEqual([
    ['unclaimed-change', SESSION],
    ['unclaimed-change', MATH],
  ]);
  expect((await server.submit({ files: [SESSION], foreign: [MATH] })).verdict).toBe('committed');
  expect(project.filesOf()).toEqual([SESSION, TOKEN]);
  expect(project.dirty()).toEqual([' M NOTES.md', ` M ${MATH}`]);
});

test('a file with uncommitted work cannot be claimed, and what the agent overwrote there is kept', async () => {
  const project = makeProject();
  project.append(MATH, '// mine');
  const { server } = await openAttempt(project, { maxAttempts: 1 });
  project.append(TOKEN, '// tidy');
  project.write(MATH, 'overwritten\n');
  const verdict = await server.submit({ files: [MATH, '../elsewhere.js', '.git/config'] });
  expect(codesOf(verdict)).toEqual(['outside-repository', 'outside-repository', 'uncommitted-work']);
  expect(project.dirty()).toEqual([` M ${MATH}`]);
  const folder = /the earlier content is in (.*)\.$/m.exec(noticesOf(verdict))[1];
  expect(project.at(folder).read(MATH)).toBe(`${FILES[MATH]}// mine\n`);
});

test('where no faithful copy can be made, the run says so and offers a worktree', async () => {
  const project = makeProject();
  project.append(MATH, '// mine');
  const server = await connect(project);
  const refusal = await server.refusal('run_start', {
    paths: [TOKEN],
    validationCommand: `cd "${project.root}" && ${CHECK}`,
  });
  expect(refusal).toMatchObject({
    code: 'no-faithful-copy',
    next: expect.stringContaining('--worktree'),
  });
});

test('a copy on which even the unchanged code fails is not blamed on the change', async () => {
  const project = makeProject();
  project.checksAlso('[ -f ../also.sh ] || exit 1');
  const { server } = await openAttempt(project);
  for (const file of [TOKEN, MATH]) project.append(file, '// edit');
  expect((await server.refusal('attempt_commit', { summary: 's', why: 'w', foreign: [MATH] })).code).toBe(
    'no-faithful-copy',
  );
  expect(project.subjects()).toEqual(['Import']);
});

function monorepo() {
  const manifest = (name, test, dependencies = {}) =>
    JSON.stringify({
      name,
      version: '1.0.0',
      scripts: { test: `echo ${name} >> "$OUTSIDE/tested" && ${test}` },
      dependencies,
    });
  const project = makeProject({
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    'packages/core/package.json': manifest('@x/core', 'node -e 0'),
    'packages/core/index.js': 'exports.n = 1; // The larger file is visited first.\n',
    'packages/core/other.js': '\n',
    'packages/app/package.json': manifest('app', 'node index.js', { '@x/core': '1.0.0' }),
    'packages/app/index.js': "require('assert').equal(require('@x/core').n, 1);\n",
    'packages/apart/package.json': manifest('apart', 'node missing.js'),
    'packages/apart/index.js': '// red\n',
  });
  project.write('node_modules/@x/.keep', '');
  symlinkSync('../../packages/core', project.path('node_modules/@x/core'));
  return project;
}

test("in a monorepo, the target's package and its dependents are checked, and a red one is skipped", async () => {
  const { project, server } = await openAttempt(monorepo(), {
    paths: undefined,
    globs: ['packages/{core,apart}/index.js'],
    validationCommand: undefined,
    maxAttempts: 1,
  });
  project.write('packages/core/index.js', 'exports.n = 2;\n');
  expect(codesOf(await server.submit())).toEqual(['validation-failed']);
  expect(new Set(project.readOutside('tested').trim().split('\n'))).toEqual(new Set(['@x/core', 'app']));
  const end = await server.call('run_next');
  expect(end.done.reason).toBe('no-targets-left');
  expect(noticesOf(end)).toContain('Skipped packages/apart/index.js: it is in a package whose checks fail');
});

test("on a copy, a workspace's links lead to the copy, not to the person's code", async () => {
  const project = monorepo();
  project.write('packages/core/index.js', 'exports.n = 99;\n');
  const { server } = await openAttempt(project, {
    paths: ['packages/app/index.js'],
    validationCommand: undefined,
  });
  project.append('packages/app/index.js', '// tidy');
  expect((await server.submit()).verdict).toBe('committed');
});

test.for([
  ['.gitignore', '.venv/\n'],
  ['.venv/.gitignore', '*\n'],
])("on a copy, Python's editable install leads to the copy, when %s ignores it", async ([file, rule]) => {
  const project = makeProject({ 'lib/pkg/__init__.py': 'N = 1\n' });
  project.write(file, rule);
  project.git(
    '-c',
    'alias.venv=!python3 -m venv --without-pip .venv && echo "$PWD/lib" > $(echo .venv/lib/*/site-packages)/pkg.pth',
    'venv',
  );
  project.write('lib/pkg/__init__.py', 'N = 99\n');
  const { started } = await openAttempt(project, {
    validationCommand: '.venv/bin/python -c "import pkg; assert pkg.N == 1"',
  });
  expect(started.baseline).toMatchObject({ passed: true, onCopy: true });
});
