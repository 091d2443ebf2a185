import { expect, test } from 'vitest';
import { isProductCode } from '../../mcp-server/src/gate/product-code.ts';
import { emptyProject } from '../support/project.ts';
import { sideOf } from './evidence/proposals.ts';

const RULES = 'src/spec/rules.js';
const CODE = `import assert from 'node:assert';

export function limit(n) {
  assert.ok(n >= 0);
  if (n > 9) {
    return 9;
  } else {
    return n;
  }
}
`;
const uses = (path: string) => `export { limit } from '${path}';\n`;

test.each([
  [true, 'the product imports it', { 'src/index.js': uses('./spec/rules.js') }],
  [
    true,
    'by way of its folder',
    { 'src/index.js': uses('./spec/all.js'), 'src/spec/all.js': uses('./rules.js') },
  ],
  [false, 'nothing imports it', {}],
  [false, 'only a test does', { 'test/a.js': uses('../src/spec/rules.js') }],
  [false, 'only a benchmark does', { 'bench/a.js': uses('../src/spec/rules.js') }],
  [false, "only a runner's settings do", { 'vitest.config.js': uses('./src/spec/rules.js') }],
  [false, 'only a script that runs tests does', { 'run-tests.js': uses('./src/spec/rules.js') }],
  [
    false,
    'a file beside it uses a test runner',
    { 'src/index.js': uses('./spec/rules.js'), 'src/spec/a.js': "import test from 'node:test';\n" },
  ],
  [false, 'tests lie beside it', { 'src/index.js': uses('./spec/rules.js'), 'src/spec/a.spec.js': '' }],
])('a file in spec/ is product code (%s) where %s', async (expected, _, files) => {
  expect(await isProductCode(sideOf({ ...files, [RULES]: CODE }), RULES)).toBe(expected);
});

async function check(committed: Record<string, string>, edits: Record<string, string>) {
  const project = emptyProject();
  project.commit('Import', {
    'package.json': '{"type": "module", "private": true, "scripts": {"test": "node --test"}}\n',
    'test/limit.test.js': `import assert from 'node:assert';
import test from 'node:test';
import { limit } from '../${RULES}';
test('limit', () => assert.deepEqual([limit(3), limit(12)], [3, 9]));\n`,
    [RULES]: CODE,
    ...committed,
  });
  for (const [path, text] of Object.entries(edits)) project.write(path, text);
  const { problems } = JSON.parse((await project.ratchet('check', '--json')).stdout);
  return problems.map(({ code }) => code);
}

const INDEX = { 'src/index.js': uses('./spec/rules.js') };
const TIDY = CODE.replace(/ {2}if[\s\S]*/, '  return n > 9 ? 9 : n;\n}\n');

test('a cleanup there passes, and a slip there is run side by side', async () => {
  expect(await check(INDEX, { [RULES]: TIDY })).toEqual([]);
  expect(await check(INDEX, { [RULES]: TIDY.replace('n > 9', 'n > 10') })).toEqual(['behaviour-changed']);
});

test('a change cannot turn a test into code by importing it', async () => {
  const codes = await check({}, { ...INDEX, [RULES]: CODE.replace('  assert.ok(n >= 0);\n', '') });
  expect(codes).toContain('assertion-removed');
});
