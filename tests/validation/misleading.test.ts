import { spawnSync } from 'node:child_process';
import { statSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MATH, makeProject, TIDIES, TOKEN } from '../support/project.ts';
import { codesOf, connect, noticesOf, openAttempt } from '../support/server.ts';

const NODE_TEST = { validationCommand: 'node --test test/' };
const suite = (...bodies: string[]) =>
  `const test = require('node:test'), assert = require('assert'), fs = require('fs'), { add } = require('../src/math');\n${bodies.join('\n')}\n`;
const ADDS = "test('adds', () => assert.equal(add(1, 2), 3));";
const ZERO = "test('zero', () => assert.equal(add(0, 0), 0));";
const KNOWN = "test('known', () => assert.fail());";

describe('files that the suite writes', () => {
  test.for([
    ['an untracked report', 'date +%N > report.json', '?? report.json'],
    ['generated code', 'echo $$ > src/made.js', '?? src/made.js'],
    ['a tracked file', `echo "// $$" >> ${MATH}`, ` M ${MATH}`],
    ['a new file each time', 'mkdir -p out; echo > out/$$.xml', expect.stringContaining('?? out/')],
  ])('are not committed and block no attempt: %s', async ([, script, left]) => {
    const project = makeProject();
    project.checksAlso(script);
    const { visits } = await project.runJson(TIDIES, TOKEN, '--max-refactors', '3', '--max-attempts', '1');
    expect(visits.map(({ commit }) => project.filesOf(commit))).toEqual([[TOKEN], [TOKEN], [TOKEN]]);
    expect(project.dirty()[0]).toEqual(left);
  });

  test('need no copy once they are known, and no answer when the agent ran the suite', async () => {
    const project = makeProject();
    project.checksAlso('date +%N > report.json');
    const { server } = await openAttempt(project);
    project.append(TOKEN, '// tidy');
    project.write('report.json', 'from a run by the agent');
    expect((await server.submit()).verdict).toBe('committed');
    expect(project.validations().at(-1)).toBe(project.root);
  });
});

describe('a change that passes only thanks to a new ignored file', () => {
  test.for(['src/helper.local.js', 'build/deep/helper.js', 'node_modules/helper/index.js'])(
    'is rejected, also on a later visit: %s',
    async (file) => {
      const project = makeProject();
      for (const old of ['build/deep/old.js', 'node_modules/old/index.js']) project.write(old, '');
      project.checksAlso(
        `[ -f build/deep/old.js ] || exit 1; ! grep -q helper src/auth/* || [ -f ${file} ] || exit 1`,
      );
      const { server, step } = await openAttempt(project, { paths: ['src/auth'], maxAttempts: 1 });
      project.write(file, '');
      project.append(step.files[0], '// helper');
      expect(codesOf(await server.submit())).toEqual(['validation-failed', 'ignored-file']);
      project.append((await server.call('run_next')).step.files[0], '// helper');
      expect(codesOf(await server.submit())).toEqual(['validation-failed', 'ignored-file']);
      expect(project.has(file)).toBe(true);
    },
  );

  test('but one that does not need the file is committed', async () => {
    const { project, server } = await openAttempt();
    project.write('scratch.local.js', '');
    project.append(TOKEN, '// tidy');
    expect((await server.submit()).verdict).toBe('committed');
  });
});

test('a flaky test is named in the report, and not blamed on the change', async () => {
  const wobbles =
    "test('wobbles', () => { const f = process.env.OUTSIDE + '/wobble'; if (fs.existsSync(f)) { fs.rmSync(f); assert.fail(); } });";
  const { project, server } = await openAttempt(makeProject({ 'test/a.js': suite(ADDS, wobbles) }), {
    ...NODE_TEST,
    maxAttempts: 1,
  });
  project.writeOutside('wobble', '');
  project.append(TOKEN, '// tidy');
  expect((await server.submit()).verdict).toBe('committed');
  expect((await server.call('run_finish')).flakyTests).toEqual([expect.stringContaining('wobbles')]);
});

test.for([
  ['a test that is no longer made', `if (add.length > 0) ${ZERO}`],
  ['a test that now skips itself', ZERO.replace("'zero',", "'zero', { skip: add.length === 0 },")],
])('a green run with fewer tests is no pass: %s', async ([, second]) => {
  const { project, server } = await openAttempt(makeProject({ 'test/a.js': suite(ADDS, second) }), {
    ...NODE_TEST,
    paths: [MATH],
  });
  project.write(MATH, 'exports.add = (...terms) => terms[0] + terms[1];\n');
  expect((await server.submit()).problems).toMatchObject([
    { code: 'fewer-tests', message: expect.stringContaining('fewer than the 2') },
  ]);
});

test('a suite that finds no tests gets a warning at the start', async () => {
  const started = await (await connect(makeProject())).start({ validationCommand: 'node --test' });
  expect(noticesOf(started)).toContain('found no tests');
});

describe('allowRedBaseline', () => {
  const red = () => makeProject({ 'test/a.js': suite(ADDS, ZERO, KNOWN) });

  test('is offered, goes on beside a known failure, and admits no new one', async () => {
    const project = red();
    expect((await (await connect(project)).refusal('run_start', NODE_TEST)).next).toContain(
      '--allow-red-baseline',
    );
    const { server } = await openAttempt(project, { ...NODE_TEST, paths: [MATH], allowRedBaseline: true });
    project.write(MATH, 'exports.add = (a, b) => a * b;\n');
    expect((await server.submit()).problems[0].message).toMatch(/New failures: .*adds/);
    project.write(MATH, 'exports.add = (x, y) => x + y;\n');
    expect((await server.submit()).verdict).toBe('committed');
    expect(project.git('log', '-1', '--format=%b')).toContain('(2 passed, 1 failing)');
    expect((await server.call('run_finish')).knownFailures).toEqual([expect.stringContaining('known')]);
  });

  test('does not trade a mended failure for a new one', async () => {
    const failing = makeProject({
      'test/a.js': suite(ADDS, ZERO, "test('known', () => assert.equal(add(2, 3), 6));"),
    });
    const { project, server } = await openAttempt(failing, {
      ...NODE_TEST,
      paths: [MATH],
      allowRedBaseline: true,
    });
    project.write(MATH, 'exports.add = (a, b) => a * b;\n');
    expect(codesOf(await server.submit())).toEqual(['validation-failed']);
  });

  test.for([
    ['cannot be read', 'false'],
    ['show nothing passing', NODE_TEST.validationCommand],
  ])('is refused where results %s', async ([, validationCommand]) => {
    const server = await connect(makeProject({ 'test/a.js': suite(KNOWN) }));
    expect((await server.refusal('run_start', { validationCommand, allowRedBaseline: true })).next).toContain(
      'only where per-test results can be read',
    );
  });
});

test('stale Python bytecode does not stand for the source', async () => {
  const project = makeProject({ 'm.py': 'N = 1\n', '.gitignore': '__pycache__/\n' });
  spawnSync('python3', ['-c', 'import m'], { cwd: project.root, env: project.env });
  const { server } = await openAttempt(project, {
    paths: ['m.py'],
    validationCommand: 'python3 -c "import m; assert m.N == 1"',
  });
  const { atime, mtime } = statSync(project.path('m.py'));
  project.write('m.py', 'N = 2\n');
  utimesSync(project.path('m.py'), atime, mtime);
  expect(codesOf(await server.submit())).toEqual(['validation-failed']);
});

test.runIf(spawnSync('go', ['version']).status === 0)(
  "Go's cached results do not stand for a run, and its tests are counted",
  async () => {
    const project = makeProject({
      'go.mod': 'module m\ngo 1.19\n',
      'm_test.go': 'package m\nimport "testing"\nfunc TestM(t *testing.T) {}\n',
    });
    project.env.GOCACHE = spawnSync('go', ['env', 'GOCACHE'], { encoding: 'utf8' }).stdout.trim();
    const server = await connect(project);
    await server.call('validate', { validationCommand: 'go test ./...' });
    const { log, tests } = await server.call('validate', { validationCommand: 'go test ./...' });
    expect(project.at('/').read(log)).not.toContain('(cached)');
    expect(tests.passed).toBe(1);
  },
);
