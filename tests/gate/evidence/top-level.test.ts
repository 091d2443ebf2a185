import { expect, test } from 'vitest';
import { languageOf } from '../../../mcp-server/src/analysis/languages/languages.ts';
import { changedFunctions } from '../../../mcp-server/src/gate/evidence/changes/changed-functions.ts';
import { readSides } from '../../../mcp-server/src/gate/evidence/probes/sides.ts';
import { changeAtTopLevel } from '../../../mcp-server/src/gate/evidence/probes/top-level.ts';

async function read(path: string, oldText: string, newText: string) {
  const language = languageOf(path);
  const functions = await changedFunctions(path, language, oldText, newText);
  const sides = await readSides([{ path, language, oldText, newText, functions }]);
  return { changed: functions.map(({ name }) => name), why: changeAtTopLevel(path, sides) };
}

const RUST = 'fn f() -> u8 { 1 }\n';
const USES_ONE = 'fn f() -> u8 { one() }\n';
const TESTS = '#[cfg(test)]\nmod tests {\n    #[test]\n    fn t() { assert_eq!(super::f(), 1); }\n}\n';

test.each([
  ['a plain attribute on a new helper', 'a.rs', RUST, `#[inline]\nfn one() -> u8 { 1 }\n${USES_ONE}`],
  ['a type', 'a.ts', 'const a = 1;\n', 'export interface A { n: number }\ntype B = A;\nconst a = 1;\n'],
])('%s is no change at the top of a file', async (_, path, before, after) => {
  expect((await read(path, before, after)).why).toBeUndefined();
});

test.each([
  ['an attribute that decides what is built', `#[cfg(unix)]\nfn one() -> u8 { 1 }\n${USES_ONE}`],
  ['an attribute on what was there', `#[inline]\n${RUST}`],
  ['a new module', `mod other;\n${RUST}`],
])('in Rust, %s is one', async (_, after) => {
  expect((await read('a.rs', RUST, after)).why).toMatch(/was added/);
});

test("a Rust file's own tests are no changed functions", async () => {
  expect((await read('a.rs', RUST + TESTS, RUST + TESTS.replace('1);', '2 - 1);'))).changed).toEqual([]);
});
