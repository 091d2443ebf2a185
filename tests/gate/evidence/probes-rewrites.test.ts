import { expect, test } from 'vitest';
import { languageOf } from '../../../mcp-server/src/analysis/languages/languages.ts';
import { withTree } from '../../../mcp-server/src/analysis/parsing/parser.ts';
import { crash } from '../../../mcp-server/src/gate/evidence/probes/probe.ts';
import { applyEdits } from '../../../mcp-server/src/system/text-edits.ts';
import { FILES, readBodies } from './probes-bodies.ts';

const BRACES = [
  'if (a < 2) { g(); return a * 3; } return 0;',
  'if (a <= 1 && ok(a)) { g(); return a << 4; } return 0;',
];

// biome-ignore format: a case a line
test.each([
  ['js', ...BRACES],
  ['ts', ...BRACES],
  ['tsx', ...BRACES],
  ['java', ...BRACES],
  ['rs', 'if a < 2 { g(); return a * 3; } 0', 'if a <= 1 && ok(a) { g(); return a << 4; } 0'],
  ['go', 'if a < 2 { g(); return a * 3 }; return 0', 'if a <= 1 && ok(a) { g(); return a << 4 }; return 0'],
  ['py', 'if a < 2: |   g() |   return a * 3 | return 0', 'if a <= 1 and ok(a): |   g() |   return a << 4 | return 0'],
])('a rewrite in %s has probes of both sides, and each parses', async (extension, before, after) => {
  const { plan, node, dialect } = await readBodies(extension, before, after);
  const said = (probes) => probes.map(({ what }) => what.replace(';`', '`'));
  expect(said(plan.probes)).toEqual([
    '`a <= 1` made `a < 1`',
    '`1` made `2`',
    '`4` made `5`',
    '`a <= 1` made always true',
    '`ok(a)` made always true',
    '`return a << 4` made to fail',
  ]);
  expect(said(plan.oldProbes)).toEqual([
    '`a < 2` made `a <= 2`',
    '`2` made `3`',
    '`3` made `4`',
    '`a < 2` made always false',
    '`a * 3` made `a + 3`',
    '`return a * 3` made to fail',
  ]);
  const path = `p.${extension}`;
  for (const [body, probes] of [[after, [...plan.probes, crash(node, dialect)]], [before, plan.oldProbes]])
    for (const { edit } of probes) {
      const text = applyEdits(FILES[extension](body), [edit]);
      expect(await withTree(languageOf(path).grammar, path, text, ({ root }) => root.hasError), text).toBe(false);
    }
});

test('a rewrite that drops one of two like checks has a probe of each', async () => {
  const check = 'if a < 0 { return 0 }';
  const { plan } = await readBodies(
    'go',
    `${check}; a = a * 2; ${check}; return a`,
    `${check}; return a << 1`,
  );
  expect(plan.oldProbes.filter(({ what }) => what === '`a < 0` made always false')).toHaveLength(2);
});

// biome-ignore format: a case a line
test.each([
  ['go', 'p := at(a); p.X++; p.Y = 0; return use(p)', 'p := at(a); *p = Point{X: p.X + 1}; return use(p)'],
  ['go', 'p := at(a); p.X++; p.Y = 0; return use(p)', 'p := at(a); return use(Point{X: p.X + 1})'],
  ['rs', 'let mut p = at(a); p.y = 0; put(p)', 'let p = at(a); put(Point { x: p.x + 1, ..ORIGIN })'],
])('no probe pins a %s record that is made anew: %s, then %s', async (extension, before, after) => {
  const { plan } = await readBodies(extension, before, after);
  expect(plan).toEqual({ kind: 'slip', why: expect.stringContaining('makes a whole value anew') });
});

// biome-ignore format: a case a line
test.each([
  ['js', 'return put({ a, b }, a + 1);', 'const c = b; return put({ a, c }, g(a));', true],
  ['rs', 'put(P { a, b }, a + 1)', 'let c = b; put(P { a, c }, g(a))', true],
  ['js', 'return put({ a: a, b }, a + 1);', 'return put({ a, b }, g(a));', false],
  ['rs', 'put(P { a: a, b }, a + 1)', 'put(P { a, b }, g(a))', false],
])('a shorthand in %s names its field: %s, then %s', async (extension, before, after, isAnew) => {
  const { plan } = await readBodies(extension, before, after);
  expect(/makes a whole value anew/.test(plan.why ?? '')).toBe(isAnew);
});
