import { describe, expect, test } from 'vitest';
import { languageOf } from '../../../mcp-server/src/analysis/languages/languages.ts';
import { withTree } from '../../../mcp-server/src/analysis/parsing/parser.ts';
import { coarse } from '../../../mcp-server/src/gate/evidence/probes/plan.ts';
import { crash } from '../../../mcp-server/src/gate/evidence/probes/probe.ts';
import { within } from '../../../mcp-server/src/gate/evidence/probes/syntax.ts';
import { applyEdits } from '../../../mcp-server/src/system/text-edits.ts';
import { readChange } from './probes-sides.ts';

const NESTED = 'if (n > 10) { return n + 1; } else { log(n); return 5; }';
const FLAT = 'if (n > 10) return n + 1;\n log(n);\n return 5;';

/** One function in each language: the file around its body, and that body nested and flat. */
const LANGUAGES = {
  'a.js': ['function f(n) {\n BODY\n}\n', NESTED, FLAT],
  'a.ts': ['export const f = (n: number): number => {\n BODY\n};\n', NESTED, FLAT],
  'a.tsx': ['class A {\n f(n: number) {\n BODY\n }\n}\n', NESTED, FLAT],
  'A.java': ['class A {\n int f(int n) {\n BODY\n }\n}\n', NESTED, FLAT],
  'a.py': [
    'def f(n):\n    """Says."""\n    BODY\n',
    'if n > 10:\n        return n + 1\n    else:\n        log(n)\n        return 5',
    'if n > 10:\n        return n + 1\n    log(n)\n    return 5',
  ],
  'a.go': [
    'package a\n\nfunc f(n int) int {\n BODY\n}\n',
    'if n > 10 { return n + 1 } else { log(n); return 5 }',
    'if n > 10 { return n + 1 }\n log(n)\n return 5',
  ],
  'a.rs': [
    'fn f(n: i32) -> i32 {\n BODY\n}\n',
    'if n > 10 { n + 1 } else { log(n); 5 }',
    'if n > 10 { return n + 1; }\n log(n);\n 5',
  ],
};

describe.each(Object.entries(LANGUAGES))('%s', (path, [file, nested, flat]) => {
  const [before, after] = [nested, flat].map((body) => file.replace('BODY', body));

  test('a cleanup gets probes of each kind, which all parse', async () => {
    const { plan, node, dialect } = await readChange(path, before, after);
    const probes = coarse(within(node), dialect);
    expect(plan.kind).toBe('same');
    expect(plan.probes[0].what).toBe('`n > 10` negated');
    expect(probes.map(({ what }) => what.replace(';', '')).sort()).toEqual([
      '`1` made `2`',
      '`5` made `6`',
      '`log(n)` left out',
      '`n + 1` made `n - 1`',
      '`n > 10` negated',
    ]);
    for (const { edit } of [...probes, crash(node, dialect)]) {
      const text = applyEdits(after, [edit]);
      expect(await withTree(languageOf(path).grammar, path, text, ({ root }) => root.hasError), text).toBe(
        false,
      );
    }
  });

  test.each([
    ['a boundary', '>', '>='],
    ['a value', '5', '4'],
    ['an operator', '+', '*'],
    ['a lost call', /log\(n\);?/, ''],
    ['an argument', 'log(n)', 'log(-n)'],
  ])('no probe can pin the cleanup with a slip in %s', async (_, right, wrong) => {
    const slipped = file.replace('BODY', flat.replace(right, wrong));
    expect((await readChange(path, before, slipped)).plan.kind).toBe('slip');
  });
});

// biome-ignore format: a case a line
test.each([
  ['a.js', 'async function f(a) { BODY }', 'try { return await g(a); } catch { return 0; }', 'try { return g(a); } catch { return 0; }'],
  ['a.js', 'function f(a) { BODY }', 'if (a === undefined) return 1; return a;', 'return a || 1;'],
  ['a.js', 'function f(a) { BODY }', "return a && 'b' in a;", 'return Boolean(a?.b);'],
  ['a.js', 'function f(a, b) { BODY }', 'let t = 0; for (const x of a) t += x; return g(t, a, 1);', 'return g(a.reduce((t, x) => t + x, 0), b, 1);'],
  ['a.py', 'def f(d, k): BODY', 'return d[k] if k in d else g()', 'v = d.get(k); return g() if v is None else v'],
  ['a.py', 'def f(a): BODY', 'return 1 if a is None else a', 'return a or 1'],
  ['a.rs', 'fn f(s: &str) -> usize { BODY }', 's.chars().count()', 's.len()'],
  ['a.rs', 'fn f(a: usize, b: usize) -> usize { BODY }', 'if a > b { a - b } else { 0 }', 'let d = a - b; if a > b { d } else { 0 }'],
  ['a.rs', 'fn f(a: Option<u8>) -> u8 { BODY }', 'match a { Some(x) => x, None => g() }', 'a.unwrap_or(g())'],
  ['A.java', 'class A { boolean f(String a) { BODY } }', 'return a.equals("b");', 'return a == "b";'],
  ['A.java', 'class A { double f(int a) { BODY } }', 'double d = a; return d / 2;', 'return a / 2;'],
  ['a.go', 'package a\nfunc f(s string) string { BODY }', 'n := len(s); for n > 1 { if s[n-1] != 48 { break }; n-- }; return s[:n]', 'n := len(s); for n > 0 && s[n-1] == 48 { n-- }; return g(s[:n])'],
])('no probe can pin a slip in %s: %s, %s', async (path, file, before, after) => {
  const { plan } = await readChange(path, file.replace('BODY', before), file.replace('BODY', after));
  expect(plan.kind).toBe('slip');
});

test('a name that every object has is no boolean to flip', async () => {
  const file = (body: string) => `function f(a) { ${body} }`;
  const { plan } = await readChange(
    'a.js',
    file('const b = a.constructor; return b;'),
    file('return a.constructor;'),
  );
  expect(plan).toEqual({ kind: 'same', probes: [], assumed: [] });
});
