import { expect, test } from 'vitest';
import { oldTests } from '../../../../mcp-server/src/gate/guards/suite/old-tests.ts';
import { emptyProject } from '../../../support/project.ts';
import { changeOf, type Edits } from './changes.ts';
import { ALL, JAVASCRIPT, JS, JS_HEADER, JS_TEST, PY, PY_TEST, ROUNDS, RS } from './projects.ts';

const ROWS = 'test/fixtures/rows.json';
const FILES = { ...ALL, [ROWS]: '[4, 5]\n' };
const TIDIED = { [JS]: ['amount * 100', '100 * amount'] };
const RENAMED = { [JS]: ['toCents', 'inCents'], [JS_TEST]: ['toCents', 'inCents'] };

async function written(edits: Edits) {
  const tests = await oldTests(changeOf(FILES, edits));
  return Object.fromEntries([...tests].map(([path, bytes]) => [path, bytes?.toString()]));
}

test.each([
  ['no test changed', TIDIED],
  ['no code changed', { [JS_TEST]: ['123', '124'] }],
  ['a test was added', { ...TIDIED, [JS_TEST]: [ROUNDS, `${ROUNDS}test('new', () => {});\n`] }],
  ['tests only follow a rename', RENAMED],
  ['only the code of a Rust file changed', { [RS]: ['amount * 100', '100 * amount'] }],
  ['data was only laid out anew', { ...TIDIED, [ROWS]: '[\n  4,\n  5\n]\n' }],
])('nothing runs when %s', async (_, edits) => {
  expect(await written(edits)).toEqual({});
});

test.each([
  ['as they were', { ...TIDIED, [JS_TEST]: ['123', '124'] }, { [JS_TEST]: ALL[JS_TEST] }],
  ['with their data', { ...TIDIED, [ROWS]: '[4]\n' }, { [ROWS]: FILES[ROWS] }],
  [
    'where they were',
    { ...TIDIED, [JS_TEST]: [ROUNDS, ''], 'test/cents.test.js': JS_HEADER + ROUNDS },
    { [JS_TEST]: ALL[JS_TEST], 'test/cents.test.js': undefined },
  ],
  [
    'with new names',
    { ...RENAMED, [JS_TEST]: ['toCents', 'inCents', '750', '751'] },
    { [JS_TEST]: ALL[JS_TEST].replaceAll('toCents', 'inCents') },
  ],
  [
    'with a new name that only a changed assertion uses',
    {
      [JS]: ['label', 'caption'],
      [JS_TEST]: ['label(', 'caption(', 'label,', 'caption,', 'USD', 'US', 'no code', 'no'],
    },
    { [JS_TEST]: ALL[JS_TEST].replace(/label\b/g, 'caption') },
  ],
  [
    'with a moved module',
    { [PY]: undefined, 'shop/money.py': ALL[PY], [PY_TEST]: ['shop.price', 'shop.money', '123', '124'] },
    { [PY_TEST]: ALL[PY_TEST].replace('shop.price', 'shop.money') },
  ],
])('the old tests run %s', async (_, edits, expected) => {
  expect(await written(edits)).toEqual(expected);
});

test('a Rust file gets its new code and its old tests', async () => {
  const { [RS]: text } = await written({ [RS]: ['* 100', '* 101', '400', '404'] });
  expect([text.includes('* 101'), text.includes('400'), text.includes('404')]).toEqual([true, true, false]);
});

test.each([
  ['100 * amount', []],
  ['amount * 100 + (amount > 7 ? 1 : 0)', ['old-tests-fail']],
])('with a rename and an assertion gone, `%s` gives %j', async (formula, codes) => {
  const project = emptyProject();
  project.commit('Import', {
    ...JAVASCRIPT,
    'package.json': '{"type": "module", "private": true, "scripts": {"test": "node --test"}}\n',
  });
  const { files } = changeOf(JAVASCRIPT, {
    [JS]: ['toCents', 'inCents', 'amount * 100', formula],
    [JS_TEST]: ['  assert.strictEqual(toCents(7.5), 750);\n', '', 'toCents', 'inCents'],
  });
  for (const { path, newText } of files) project.write(path, newText);
  const { stdout } = await project.ratchet('check', '--json', '--evidence', 'off', '--guards', 'config');
  expect(JSON.parse(stdout).problems.map(({ code }) => code)).toEqual(codes);
});
