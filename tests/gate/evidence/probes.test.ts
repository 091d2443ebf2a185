import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withBench } from '../../../mcp-server/src/gate/evidence/copy/with-bench.ts';
import { gatherEvidence } from '../../../mcp-server/src/gate/evidence/gather.ts';
import { sortChanges } from '../../../mcp-server/src/gate/evidence/inert/inert.ts';
import { probeChanges } from '../../../mcp-server/src/gate/evidence/probes/probes.ts';
import { openRepository } from '../../../mcp-server/src/git/repository.ts';
import { readStatus } from '../../../mcp-server/src/git/status.ts';
import { runOnce } from '../../../mcp-server/src/validation/run-checks.ts';
import { emptyProject } from '../../support/project.ts';
import { type Files, proposalOf } from './proposals.ts';

/** A real repository with these edits in its checkout, which have passed its validation. */
async function validated(files: Files, edits: Files, command: string) {
  const project = emptyProject();
  vi.stubEnv('XDG_CACHE_HOME', join(project.outside, 'cache'));
  vi.stubEnv('OUTSIDE', project.outside);
  onTestFinished(() => void vi.unstubAllEnvs());
  const head = project.commit('Import', files);
  for (const [path, text] of Object.entries(edits)) project.write(path, text);
  project.git('add', '-A');
  const repo = await openRepository(project.root);
  const checks = { command, logFolder: project.outside };
  const outcome = await runOnce(checks, { cwd: project.root, onCopy: false, reports: async () => [] });
  expect(outcome.exitCode).toBe(0);
  const copy = { tree: project.git('write-tree'), head, status: await readStatus(repo), leftOut: [] };
  return { project, request: { repo, proposal: proposalOf(files, edits), copy, checks, outcome } };
}

/** What probes alone find, by each function's name. */
async function probe(request, wanted = 'pinned') {
  const { changes } = await sortChanges(request.proposal);
  const [findings, tally] = [new Map(), { caught: 0, total: 0 }];
  const runs = await withBench(request, changes, async (bench) => {
    const isUsable = () => bench.passesAsItIs();
    await probeChanges({ bench, isUsable, changes, findings, partly: new Map(), wanted, tally });
    return bench.testRuns;
  });
  return { ...Object.fromEntries([...findings].map(([{ name }, found]) => [name, found])), tally, runs };
}

const fee = (body: string, more = '') =>
  `function fee(n) {\n  ${body}\n}\n${more}module.exports = { fee };\n`;
const NESTED = fee('if (n > 10) { return 0; } else { return 5; }');
const FLAT = fee('return n > 10 ? 0 : 5;');
const suite = (lines: string) =>
  `const { equal } = require('node:assert');\nconst { fee } = require('./fee.js');\n${lines}\n`;
const CHECKS = 'equal(fee(3), 5); equal(fee(30), 0);';

async function probeFee(newText: string, lines: string, wanted?: string, command = 'node fee.test.js') {
  const files = { 'fee.js': NESTED, 'fee.test.js': suite(lines) };
  return probe((await validated(files, { 'fee.js': newText }, command)).request, wanted);
}

test('a cleanup whose probes the tests notice is pinned', async () => {
  expect(await probeFee(FLAT, CHECKS)).toEqual({
    fee: { level: 'pinned', how: 'old and new take the same paths, and the tests noticed 2 probes' },
    tally: { caught: 2, total: 2 },
    runs: 3,
  });
});

test('a new helper is as well known as the function that calls it', async () => {
  const found = await probeFee(
    fee('return isLarge(n) ? 0 : 5;', 'function isLarge(n) { return n > 10; }\n'),
    CHECKS,
  );
  expect([found.fee.level, found.isLarge.level]).toEqual(['pinned', 'pinned']);
});

test('code that the tests call and do not check is only run, and the probe is named', async () => {
  expect((await probeFee(FLAT, 'fee(3);')).fee).toMatchObject({
    level: 'run',
    gaps: ['line 2: `n > 10` negated'],
  });
});

test('a slip at a boundary is only run, though the tests check both branches', async () => {
  expect((await probeFee(NESTED.replace('>', '>='), CHECKS)).fee).toMatchObject({
    level: 'run',
    gaps: ['line 2 has `>=` where `>` stood'],
  });
});

test('a rewrite is pinned only if the tests notice each probe of both versions', async () => {
  const rewritten = fee('return 5 * Number(!(n > 10));');
  const files = (lines: string) => ({
    'fee.js': fee('if (n > 10) { return 0; }\n  return 5;'),
    'fee.test.js': suite(lines),
  });
  const levelWith = async (lines: string) =>
    (await probe((await validated(files(lines), { 'fee.js': rewritten }, 'node fee.test.js')).request)).fee
      .level;
  expect([await levelWith(CHECKS), await levelWith('equal(fee(3), 5);')]).toEqual(['pinned', 'run']);
});

test('a rewrite is only run while no test gets to one of its changed returns', async () => {
  const source = (last: string) => fee(`if (n > 10) { return ${last}; }\n  return n * 2;`);
  const files = { 'fee.js': source('n - n'), 'fee.test.js': suite('equal(fee(3), 6);') };
  const edits = { 'fee.js': source('n').replace('n * 2', 'Math.imul(n, 2) - 0') };
  expect((await probe((await validated(files, edits, 'node fee.test.js')).request)).fee).toMatchObject({
    level: 'run',
    gaps: ['line 2: `return n;` made to fail'],
  });
});

test('code that no test calls is unseen', async () => {
  expect((await probeFee(FLAT, '')).fee.level).toBe('unseen');
});

test('where `run` will do, one probe is made', async () => {
  expect(await probeFee(FLAT, CHECKS, 'run')).toMatchObject({ fee: { level: 'run' }, runs: 2 });
});

test('a probe that does not build is no catch', async () => {
  const build = `node -e "const text = fs.readFileSync('fee.js', 'utf8'); if (!text.includes('{\\n  return n > 10 ? 0 : 5;')) { console.log('fee.js: error TS1: no'); console.log('not ok 1 fee'); process.exit(1); }"`;
  expect(await probeFee(FLAT, CHECKS, 'pinned', `${build} && node fee.test.js`)).toMatchObject({
    fee: { level: 'unknown', how: 'its probes do not build, or fail something that is no test' },
    tally: { caught: 0, total: 0 },
  });
});

test('tests that pass only in the checkout show nothing', async () => {
  const lines = `${CHECKS} equal(__dirname, process.env.OUTSIDE + '/my project');`;
  expect((await probeFee(FLAT, lines)).fee).toEqual({
    level: 'unknown',
    how: 'the tests do not pass on a copy',
  });
});

test('probes run only the tests that reach the change, and never touch the checkout', async () => {
  const note = (name: string) =>
    `require('node:fs').appendFileSync(process.env.OUTSIDE + '/runs', '${name} ' + __dirname + '\\n');`;
  // It fails where an earlier run has left its file.
  const litter =
    "if (!__dirname.startsWith(process.env.OUTSIDE + '/my')) require('node:fs').mkdirSync('litter');";
  const files = {
    'fee.js': NESTED,
    'fee.test.js': suite(`${note('fee')} ${litter} fee(3);`),
    'other.js': 'exports.other = 1;\n',
    'other.test.js': `require('./other.js');\n${note('other')}\n`,
  };
  const { project, request } = await validated(files, { 'fee.js': FLAT }, 'node --test');
  const marks = () =>
    ['.git/index', ...readdirSync(project.root).filter((name) => name !== '.git')].map((name) => [
      name,
      statSync(project.path(name)).ctimeMs,
    ]);
  const [before, earlier] = [marks(), project.validations().length];
  expect(await probe(request)).toMatchObject({ fee: { level: 'run' }, runs: 3 });
  expect(marks()).toEqual(before);
  const runs = project.validations().slice(earlier);
  expect(runs).toEqual(Array(3).fill(expect.stringContaining(`fee ${project.outside}/cache/`)));
});

const go = spawnSync('go', ['env', 'GOCACHE'], { encoding: 'utf8' });

test.skipIf(go.status !== 0)('each Go function gets its own level', async () => {
  vi.stubEnv('GOCACHE', go.stdout.trim());
  const source = (body: string) =>
    `package p\n${['Checked', 'Called', 'Left'].map((name) => `\nfunc ${name}(n int) int {\n\t${body}\n}\n`).join('')}`;
  const files = {
    'go.mod': 'module p\n\ngo 1.16\n',
    'p.go': source('if n > 10 { return 0 } else { return 5 }'),
    'p_test.go':
      'package p\n\nimport "testing"\n\nfunc TestP(t *testing.T) {\n\tCalled(1)\n\tif Checked(3) != 5 || Checked(30) != 0 { t.Fail() }\n}\n',
  };
  const edits = { 'p.go': source('if n <= 10 { return 5 }; return 0') };
  const { request } = await validated(files, edits, 'go test -vet=off ./...');
  expect((await gatherEvidence({ ...request, wanted: 'pinned' })).evidence).toMatchObject({
    level: 'unseen',
    functions: [
      { name: 'Checked', level: 'pinned' },
      { name: 'Called', level: 'run' },
      { name: 'Left', level: 'unseen' },
    ],
  });
});

test('a change that is compared only in part is put down to its first gap', async () => {
  const source = (take: string) =>
    `exports.f = (n) => { if (String(n).length === 1e9) { return [n].${take}(); } return 0; };\n`;
  const files = { 'lib.js': source('pop'), 'test.js': `require('./lib.js').f('a');\n` };
  const { request } = await validated(files, { 'lib.js': source('shift') }, 'node test.js');
  const { evidence } = await gatherEvidence({ ...request, wanted: 'pinned' });
  expect(evidence.functions).toMatchObject([
    { level: 'run', how: expect.stringMatching(/^no input reaches `return \[n\]\.\w+\(\);` at line 1/) },
  ]);
});
