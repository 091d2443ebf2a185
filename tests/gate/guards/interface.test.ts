import { expect, test } from 'vitest';
import { runGuards } from '../../../mcp-server/src/gate/guards/guards.ts';
import { changeOf, found } from './code-proposals.ts';

const FILES = {
  'package.json':
    '{"name": "shop", "exports": {".": "./dist/index.js", "./old": "./old.cjs", "./x/*": "./dist/x/*.js"}}',
  'src/index.ts': "export * from './price.js';\nexport { send as mail } from './mail.js';\n",
  'src/price.ts': `export function cents(amount: number, rate?: number): Array<number> { return []; }
export class Cart {
  add(item: string) {}
  private sum() {}
}
`,
  'src/mail.ts': 'export const send = (to: string) => to;\nexport const hidden = 1;\n',
  'src/x/tax.ts': 'export const TAX = 1;\n',
  'old.cjs': 'function parse(text, options) {}\nmodule.exports = parse;\nparse.strict = true;\n',
  'pyproject.toml': '[project]\nname = "shop"\n',
  'shop/__init__.py': 'from ._core import total\n',
  'shop/_core.py': 'def total(items, tax=0): pass\ndef helper(): pass\n',
  'shop/tax.py': 'import os\nfrom re import sub\ndef rate(code): pass\ndef _table(): pass\n',
  'shop/some.py': '__all__ = ["one"]\ndef one(): pass\ndef two(): pass\n',
  'price.go':
    'package shop\nfunc Cents(a, b int) int { return 0 }\nfunc round() {}\ntype Cart struct { Size int }\n',
  'internal/a/a.go': 'package a\nfunc Round() {}\n',
  'Cargo.toml': '[package]\nname = "shop"\n',
  'src/lib.rs': 'pub mod open;\nmod shut;\npub use crate::shut::{shown};\n',
  'src/open.rs': 'pub struct Cart;\nimpl Cart { pub fn add(&self, n: u8) {} }\npub(crate) fn near() {}\n',
  'src/shut.rs': 'pub fn shown() {}\npub fn unseen() {}\n',
  'java/Cart.java': 'public class Cart {\n  public void add(int n) {}\n  void sum() {}\n}\n',
};
const edit = (file: string, from: string, to: string) => {
  expect(FILES[file]).toContain(from);
  return { [file]: FILES[file].replaceAll(from, to) };
};

test.each([
  ['src/price.ts', 'cents', 'pence', 'removed', 1],
  ['src/price.ts', 'rate?', 'rate', 'changed', 1],
  ['src/price.ts', 'amount: number', 'amount: string', 'changed', 1],
  ['src/price.ts', 'add(', 'put(', 'removed', 3],
  ['src/mail.ts', 'to: string', 'to: string, from: string', 'changed', 1],
  ['src/x/tax.ts', 'TAX', 'VAT', 'removed', 1],
  ['old.cjs', 'text, options', 'options, text', 'changed', 1],
  ['old.cjs', 'parse.strict = true;', '', 'removed', 3],
  ['shop/_core.py', 'tax=0', 'vat=0', 'changed', 1],
  ['shop/tax.py', 'def rate', 'def _rate', 'removed', 3],
  ['shop/some.py', '["one"]', '[]', 'removed', 2],
  ['price.go', 'a, b int', 'a, b int64', 'changed', 2],
  ['price.go', 'Size', 'size', 'removed', 4],
  ['src/open.rs', 'u8', 'u16', 'changed', 2],
  ['src/shut.rs', 'shown()', 'shown(n: u8)', 'changed', 1],
  ['java/Cart.java', 'public void', 'void', 'removed', 2],
])('a person decides when in %s, %j becomes %j', async (file, from, to, code, line) => {
  expect(await found('interface', FILES, edit(file, from, to))).toEqual([`(export-${code} ${file}:${line})`]);
});

test.each([
  ['src/price.ts', 'amount', 'sum'],
  ['src/price.ts', 'Array<number>', 'number[]'],
  ['src/price.ts', 'item: string', 'item: string, count = 1'],
  ['src/price.ts', 'sum()', 'total()'],
  ['src/mail.ts', 'export const hidden', 'const hidden'],
  ['src/mail.ts', 'const send = (to: string) => to;', 'function send(to: string) { return to; }'],
  ['src/index.ts', '*', '{ cents, Cart }'],
  ['old.cjs', 'parse', 'read'],
  ['shop/_core.py', 'helper', 'aid'],
  ['shop/_core.py', 'tax=0', 'tax=0, *, exact=False'],
  ['shop/tax.py', 'from re import sub\n', ''],
  ['shop/tax.py', '_table', '_rows'],
  ['shop/some.py', 'two', 'three'],
  ['price.go', 'a, b int', 'x int, y int'],
  ['price.go', 'round', 'nearest'],
  ['internal/a/a.go', 'Round', 'Nearest'],
  ['src/open.rs', 'near', 'close'],
  ['src/shut.rs', 'unseen', 'other'],
  ['java/Cart.java', 'sum', 'total'],
])('in %s, %j may become %j', async (file, from, to) => {
  expect(await found('interface', FILES, edit(file, from, to))).toEqual([]);
});

test.each([
  {
    'src/cart.ts': FILES['src/price.ts'],
    'src/price.ts': undefined,
    ...edit('src/index.ts', 'price', 'cart'),
  },
  { 'shop/_rate.py': FILES['shop/tax.py'], 'shop/tax.py': 'from ._rate import rate\n' },
  { 'cart.go': FILES['price.go'], 'price.go': undefined },
])('an export may move where users still find it: %#', async (edits) => {
  expect(await found('interface', FILES, edits)).toEqual([]);
});

test('an entry point that goes takes its exports with it', async () => {
  const edits = edit('package.json', '"./x/*"', '"./y/*"');
  expect(await found('interface', FILES, edits)).toEqual(['(export-removed src/x/tax.ts:1)']);
});

test('a private package has no users elsewhere', async () => {
  const files = { ...FILES, ...edit('package.json', '"name"', '"private": true, "name"') };
  expect(await found('interface', files, edit('src/price.ts', 'cents', 'pence'))).toEqual([]);
});

test.each([
  ['cents', 0],
  ['src/price.ts:cents', 0],
  ['src/index.ts:cents', 0],
  ['src/mail.ts:cents', 1],
  ['Cart', 1],
])('a plan that declares %s leaves %i problems', async (declared, count) => {
  const plan = { files: [], interfaceChanges: [declared] };
  expect(await found('interface', FILES, edit('src/price.ts', 'cents', 'pence'), { plan })).toHaveLength(
    count,
  );
});

test.each([
  ['rate?', 'rate', true],
  ['return []', 'return [1]', undefined],
])('an assertion that changes as %j becomes %j needs a person: %s', async (from, to, needsPerson) => {
  const spec = (value: number) => ({
    'a.test.ts': `test('a', () => { expect(total()).toBe(${value}); });\n`,
  });
  const change = changeOf({ ...FILES, ...spec(4) }, { ...edit('src/price.ts', from, to), ...spec(5) });
  const [problem] = await runGuards(change, ['tests', 'interface']);
  expect([problem.code, problem.needsPerson]).toEqual(['assertion-changed', needsPerson]);
});
