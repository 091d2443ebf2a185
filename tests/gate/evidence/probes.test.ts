import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyProject } from '../../support/project.ts';

const GO_CACHE = spawnSync('go', ['env', 'GOCACHE'], { encoding: 'utf8' }).stdout?.trim();
const hasJava = spawnSync('javac', ['-version']).status === 0;

function projectOf(files: Record<string, string>, edits: Record<string, string>) {
  const project = emptyProject();
  project.commit('Import', files);
  for (const [path, text] of Object.entries(edits)) project.write(path, text);
  return project;
}

async function check(project, command: string) {
  const { stdout } = await project.ratchet('check', '--json', '--validation-command', command);
  const { verdict, evidence } = JSON.parse(stdout);
  expect(evidence, stdout).toBeDefined();
  return { verdict, evidence, ...Object.fromEntries(evidence.functions.map((each) => [each.name, each])) };
}

const goFile = (bodies: Record<string, string>) =>
  `package p\n\n${Object.entries(bodies)
    .map(([name, body]) => `func ${name}(n int) int {\n\t${body}\n}\n`)
    .join('\n')}`;
const goTest = (name: string, checks: string) =>
  `package ${name}\n\nimport "testing"\n\nfunc TestAll(t *testing.T) {\n\t${checks}\n}\n`;
const NESTED = 'if n > 0 { return 1 } else { return 0 }';
const FLAT = 'if n <= 0 { return 0 }; return 1';

test.skipIf(!GO_CACHE)(
  'each function of a Go change gets its level, from the tests that reach it',
  async () => {
    const project = projectOf(
      {
        'go.mod': 'module example.invalid/p\n\ngo 1.18\n',
        'p.go': goFile({ checked: NESTED, called: NESTED, slipped: NESTED, forgotten: NESTED }),
        'p_test.go': goTest(
          'p',
          'called(1)\n\tif checked(1) != 1 || checked(0) != 0 || slipped(5) != 1 { t.Fail() }',
        ),
        'other/other.go': 'package other\n\nfunc One() int { return 1 }\n',
        'other/other_test.go': goTest('other', 'if One() != 1 { t.Fail() }'),
      },
      { 'p.go': goFile({ checked: FLAT, called: FLAT, slipped: FLAT.replace('<=', '<'), forgotten: FLAT }) },
    );
    project.env.GOCACHE = GO_CACHE;
    const found = await check(project, 'go test ./...');
    expect(found).toMatchObject({
      verdict: 'held',
      checked: { level: 'pinned', how: 'old and new take the same paths, and the tests noticed 2 probes' },
      called: { level: 'run', gaps: ['line 8: `n <= 0` negated'] },
      slipped: { level: 'run' },
      forgotten: { level: 'unseen' },
    });
    const logs = spawnSync('sh', ['-c', 'find .git -path "*/evidence/*.log" -exec cat {} +'], {
      cwd: project.root,
      encoding: 'utf8',
    }).stdout;
    expect(logs).toContain('example.invalid/p');
    expect(logs).not.toContain('p/other');
  },
);

/** It writes a file, so old and new cannot be run side by side. */
const saving = (body: string) =>
  `const fs = require('node:fs');\nexports.save = function (path, n) {\n  fs.writeFileSync(path, '');\n  ${body}\n};\n`;
const OLD = saving("if (n) { return 'some'; } else { return 'none'; }");
const NEW = saving("if (!n) return 'none';\n  return 'some';");
const CALLS = "const assert = require('node:assert');\nconst { save } = require('./save.js');\n";
const CHECKS = `${CALLS}assert.equal(save('out.txt', 1), 'some');\nassert.equal(save('out.txt', 0), 'none');\n`;

function savingProject(tests: string, files = {}, text = NEW) {
  return projectOf(
    { 'save.js': OLD, 'save.test.js': tests, '.gitignore': 'out.txt\n', ...files },
    { 'save.js': text },
  );
}

test('an honest cleanup is pinned in a few runs, and the checkout is never touched', async () => {
  const notes =
    "const fs = require('node:fs');\nconst { OUTSIDE } = process.env;\nfs.appendFileSync(OUTSIDE + '/runs', process.cwd() + '\\n');\n";
  const project = savingProject(notes + CHECKS);
  const marks = () => {
    const { ino, ctimeMs } = statSync(project.path('save.js'));
    return [ino, ctimeMs, project.read('save.js'), project.dirty(), project.head()];
  };
  const before = marks();
  const { verdict, evidence } = await check(project, 'node save.test.js');
  expect(verdict).toBe('passed');
  expect(evidence).toMatchObject({ level: 'pinned', probes: { caught: 2, total: 2 } });
  expect(evidence.testRuns).toBeLessThanOrEqual(5);
  expect(project.validations().slice(-evidence.testRuns)).not.toContain(project.root);
  expect(marks()).toEqual(before);
});

test('a slip stays below pinned, though the tests would notice each probe', async () => {
  const slip = NEW.replace('!n', 'n === 0');
  const { verdict, evidence } = await check(savingProject(CHECKS, {}, slip), 'node save.test.js');
  expect([verdict, evidence.level]).toEqual(['held', 'run']);
});

test('a probe that does not build is no catch', async () => {
  const build =
    "if grep -qE '!\\(|~|probe\"' save.js; then echo 'error TS2322: no'; echo 'not ok 1 save'; exit 1; fi\nnode save.test.js\n";
  const { verdict, evidence } = await check(savingProject(CHECKS, { 'check.sh': build }), 'sh check.sh');
  expect(verdict).toBe('held');
  expect(evidence.probes.caught).toBe(0);
});

test('a language with no probes is unknown', async () => {
  const project = projectOf({ 'a.rb': 'def f(n)\n  n + 1\nend\n' }, { 'a.rb': 'def f(n)\n  1 + n\nend\n' });
  const { verdict, evidence } = await check(project, 'true');
  expect([verdict, evidence.level, evidence.testRuns]).toEqual(['held', 'unknown', 0]);
});

test('tests that fail on any copy show nothing', async () => {
  const project = projectOf({ 'p.go': goFile({ f: NESTED }) }, { 'p.go': goFile({ f: FLAT }) });
  project.writeOutside('root', project.root);
  const { f } = await check(project, '[ "$PWD" = "$(cat "$OUTSIDE/root")" ]');
  expect(f).toMatchObject({ level: 'unknown', how: 'the tests do not pass on a copy' });
});

test.skipIf(!hasJava)('a rewrite in Java is held, with the boundary that no test tries', async () => {
  const source = (body: string) => `class Size {\n  static int of(int n) {\n    ${body}\n  }\n}\n`;
  const project = projectOf(
    {
      'Size.java': source('return n / 10 > 0 ? 1 : 0;'),
      'SizeTest.java':
        'class SizeTest {\n  public static void main(String[] a) {\n    if (Size.of(50) != 1 || Size.of(0) != 0) throw new AssertionError();\n  }\n}\n',
    },
    { 'Size.java': source('return Math.max(n, 0) >= 11 ? 1 : 0;') },
  );
  const found = await check(
    project,
    'cat SizeTest.java Size.java > "$OUTSIDE/All.java" && java "$OUTSIDE/All.java"',
  );
  expect(found['Size.of']).toMatchObject({
    level: 'run',
    gaps: ['line 3: `Math.max(n, 0) >= 11` made `Math.max(n, 0) > 11`'],
  });
});
