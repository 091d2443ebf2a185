// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are source code
import { describe, expect, test } from 'vitest';
import { sortChanges } from '../../../mcp-server/src/gate/evidence/inert/inert.ts';
import { applyEdits } from '../../../mcp-server/src/system/text-edits.ts';
import { type Files, proposalOf, sideOf } from './proposals.ts';

async function levels(files: Files, edits: Files) {
  const { settled, changes } = await sortChanges(proposalOf(files, edits));
  return [
    ...settled.map(({ name, level, how }) => `${name} ${level}: ${how}`),
    ...changes.flatMap(({ functions }) => functions.map(({ name }) => `${name} open`)),
  ];
}

async function isInert(file: string, before: string, after: string, others: Files = {}) {
  const found = await levels({ ...others, [file]: before }, { [file]: after });
  return found.length > 0 && found.every((line) => line.includes(' inert: '));
}

const go = (code: string) => `package p\n\n${code}\n`;
const java = (code: string) => `public class A {\n${code}\n}\n`;

test.each([
  ['comments and layout', 'a.js', 'f(a,b) // x\n', '/* y */\nf(\n  a,\n  b,\n);\n'],
  ['line endings', 'a.js', 'f(`a\nb`)\n', 'f(`a\r\nb`)\r\n'],
  ['quotes', 'a.js', `'use strict'; f("it's")`, `"use strict"; f('it\\'s')`],
  ['parentheses and braces', 'a.js', 'if ((a && b) || c) f(x => (x))', 'if (a && b || c) { f((x) => x) }'],
  ['JSX layout', 'a.jsx', 'f(<p>one two <b>x</b></p>)', 'f(<p>\n  one\n  two <b>x</b>\n</p>)'],
  ['moved declarations', 'a.js', 'function a(){}\nfunction b(){}', 'function b(){}\nfunction a(){}'],
  [
    'local renames',
    'a.js',
    'function f(a){ let b=a; return `${b}` }',
    'function f(b){ let a=b; return `${a}` }',
  ],
  ['a shorthand spelled out', 'a.js', 'function f({a}){ return {a} }', 'function f({a: b}){ return {a: b} }'],
  [
    'types',
    'a.ts',
    'export function f(a, b?) { return g(a) }',
    'import type { T } from "t";\nexport interface U {}\nexport function f<V>(a: T, b: U): V { return g<V>(a!) as V }',
  ],
  [
    'modifiers',
    'a.ts',
    'class A { x = 1; m() {} }',
    'class A implements B { private readonly x: number = 1; public m(): void {} }',
  ],
  [
    'Python layout',
    'a.py',
    "def f(a):\n  return (a, 'x')\n",
    'def f(\n    a,\n):\n    """Pairs."""\n    # why\n    return a, "x"\n',
  ],
  [
    'Python locals',
    'a.py',
    'def f(a, /, *r):\n    t = a\n    return f"{t}", r\n',
    'def f(b, /, *rest):\n    u = b\n    return f"{u}", rest\n',
  ],
  [
    'Go locals',
    'a.go',
    go('func F(a int) int { b := a; return (b) }'),
    go('// F is.\nfunc F(n int) int {\n\tm := n\n\treturn m\n}'),
  ],
  [
    'Rust locals',
    'a.rs',
    'pub fn f(a: u8) -> S { println!("{a}"); S { a } }',
    '/// Makes.\npub fn f(n: u8) -> S {\n println!("{n}");\n S { a: n, } }',
  ],
  [
    'Rust tests',
    'a.rs',
    'pub fn f() {}\n',
    'pub fn f() {}\n#[cfg(test)]\nmod tests { #[test] fn t() { f() } }\n',
  ],
  [
    'Java locals',
    'A.java',
    java('int f(int a) { if (a > 0) return a; return 0; }'),
    java('int f(int n) { if (n > 0) { return n; } return 0; }'),
  ],
  ['Ruby', 'a.rb', 'def f(a)\n a+1\nend\n', '# Adds.\ndef f(a)\n  a + 1\nend\n'],
  [
    'PHP',
    'a.php',
    '<?php function f($a){return $a;}',
    '<?php\n// Same.\nfunction f($a) {\n  return $a;\n}\n',
  ],
  ['C#', 'a.cs', 'class A{int F(){return 1;}}', 'class A {\n  // One.\n  int F() { return 1; }\n}'],
  ['C++', 'a.cc', '#include <a>\nint f(){return 1;}', '#include <a>\n\n/* One. */\nint f() { return 1; }'],
])('inert: %s', async (_, file, before, after) => {
  expect(await isInert(file, before, after)).toBe(true);
});

test.each([
  ['a line break after return', 'a.js', 'function f(){ return 1 }', 'function f(){ return\n1 }'],
  ['a lost semicolon', 'a.js', 'a = b;\n(c)()', 'a = b\n(c)()'],
  ['parentheses that group', 'a.js', 'f((a + b) * c)', 'f(a + b * c)'],
  ['parentheses that end a chain', 'a.js', 'f((a?.b).c)', 'f(a?.b.c)'],
  ['a dangling else', 'a.js', 'if (a) { if (b) f() } else g()', 'if (a) if (b) f(); else g()'],
  ['a hole', 'a.js', 'f([1,,])', 'f([1,])'],
  ['space in a string', 'a.js', 'f(" ")', 'f("  ")'],
  ['space in a template', 'a.js', 'f(`${a} ${b}`)', 'f(`${a}${b}`)'],
  ['space in JSX', 'a.jsx', 'f(<p>a <b/></p>)', 'f(<p>a\n<b/></p>)'],
  ['use strict', 'a.js', '"use strict"; f()', 'f()'],
  ['a shebang', 'a.js', '#!/usr/bin/env node\nf()', '// x\nf()'],
  ['a pragma', 'a.js', 'import("a")', 'import(/* webpackIgnore: true */ "a")'],
  ['a captured name', 'a.js', 'function f(a){ return a + b }', 'function f(b){ return b + b }'],
  ['a rename half done', 'a.js', 'function f(a){ return a + a }', 'function f(b){ return b + a }'],
  ['swapped parameters', 'a.js', 'function f(a, b){ return a - b }', 'function f(b, a){ return a - b }'],
  ['a shorthand', 'a.js', 'function f(a){ return {a} }', 'function f(b){ return {b} }'],
  ['a destructured key', 'a.js', 'function f({a}){ return a }', 'function f({b}){ return b }'],
  ['a name that eval sees', 'a.js', 'function f(a){ return eval("a") }', 'function f(b){ return eval("a") }'],
  [
    'a function that is handed out',
    'a.js',
    'function f(){ function E(){}\n return E }',
    'function f(){ function F(){}\n return F }',
  ],
  [
    'the later of two declarations',
    'a.js',
    'function a(){f()}\nfunction a(){g()}',
    'function a(){g()}\nfunction a(){f()}',
  ],
  ['a parameter property', 'a.ts', 'class A { constructor(private a) {} }', 'class A { constructor(a) {} }'],
  [
    'the name of one',
    'a.ts',
    'class A { constructor(private a) {} }',
    'class A { constructor(private b) {} }',
  ],
  ['a decorated type', 'a.ts', '@D class A { constructor(a: B) {} }', '@D class A { constructor(a: C) {} }'],
  ['an enum', 'a.ts', 'enum E { A, B }', 'enum E { B, A }'],
  ['a declared field', 'a.ts', 'class A extends B { declare x: T }', 'class A extends B { x: T }'],
  ['indentation', 'a.py', 'if a:\n    f()\n    g()\n', 'if a:\n    f()\ng()\n'],
  ['a tuple of one', 'a.py', 'x = (1,)\ny = a[1,]\n', 'x = (1)\ny = a[1,]\n'],
  ['a tuple as a key', 'a.py', 'y = a[1,]\n', 'y = a[1]\n'],
  ['a tuple as a target', 'a.py', 'a, = b\n', 'a = b\n'],
  ['a raw string', 'a.py', 'x = r"\\n"\n', 'x = "\\n"\n'],
  ['a keyword parameter', 'a.py', 'def f(a):\n    return a\n', 'def f(b):\n    return b\n'],
  [
    'a printed name',
    'a.py',
    'def f():\n    a = 1\n    return f"{a=}"\n',
    'def f():\n    b = 1\n    return f"{b=}"\n',
  ],
  [
    'locals()',
    'a.py',
    'def f():\n    a = 1\n    return locals()\n',
    'def f():\n    b = 1\n    return locals()\n',
  ],
  ['a doctest', 'a.py', 'def f():\n    """>>> 1\n    1"""\n', 'def f():\n    """>>> 2\n    2"""\n'],
  ['help text', 'a.py', '"""Usage: a"""\nprint(__doc__)\n', '"""Usage: b"""\nprint(__doc__)\n'],
  ['an encoding', 'a.py', '# coding: latin-1\nx = 1\n', 'x = 1\n'],
  ['a build constraint', 'a.go', `//go:build linux\n\n${go('')}`, go('')],
  ['an embed', 'a.go', go('//go:embed a\nvar s string'), go('//go:embed b\nvar s string')],
  ['cgo', 'a.go', go('// #define N 1\nimport "C"'), go('// #define N 2\nimport "C"')],
  [
    'the order of init',
    'a.go',
    go('func init() { a() }\nfunc init() { b() }'),
    go('func init() { b() }\nfunc init() { a() }'),
  ],
  [
    'a lost shadow',
    'a.go',
    go('func F(a int) int { { a := 1; g(a) }; return a }'),
    go('func F(a int) int { { a = 1; g(a) }; return a }'),
  ],
  [
    'a Rust doctest',
    'a.rs',
    '/// ```\n/// f(1);\n/// ```\npub fn f() {}',
    '/// ```\n/// f(2);\n/// ```\npub fn f() {}',
  ],
  ['a name that a macro prints', 'a.rs', 'fn f(a: u8) { stringify!(a); }', 'fn f(b: u8) { stringify!(b); }'],
  ['a moved attribute', 'a.rs', '#[cfg(x)]\nfn a() {}\nfn b() {}', '#[cfg(x)]\nfn b() {}\nfn a() {}'],
  [
    'a hidden field',
    'A.java',
    java('int n; int f(int a) { return a + n; }'),
    java('int n; int f(int n) { return n + n; }'),
  ],
  ['a magic comment', 'a.rb', '# frozen_string_literal: true\nx = "a"\n', 'x = "a"\n'],
  ['a heredoc', 'a.rb', 'x = <<A\n a\nA\n', 'x = <<A\n  a\nA\n'],
  ['a macro', 'a.cc', '#define F(a) a\n', '#define F (a) a\n'],
])('not inert: %s', async (_, file, before, after) => {
  expect(await isInert(file, before, after)).toBe(false);
});

describe('renames beyond a function', () => {
  const files = {
    'a.go': go('func half(n int) int { return n / 2 }'),
    'b.go': go('func F() int { return half(4) }'),
    'go.mod': 'module m\n',
  };
  const renamed = (path: string) => ({ [path]: files[path].replace('half', 'halve') });

  test('are inert across files', async () => {
    expect(await levels(files, { ...renamed('a.go'), ...renamed('b.go') })).toEqual([
      'a.go inert: renames',
      'b.go inert: renames',
    ]);
  });

  test('are not when a use is missed', async () => {
    expect(await levels(files, renamed('a.go'))).toEqual(['halve open', 'half open']);
  });

  test.each([
    [true, 'a.js', 'function NAME() {}\nexport const f = () => NAME();\n'],
    [true, 'a.py', 'def _NAME():\n    pass\n\ndef f():\n    _NAME()\n'],
    [true, 'A.java', java('private int NAME() { return 1; }\nint f() { return NAME(); }')],
    [false, 'a.py', 'def _NAME():\n    pass\n\ndef f():\n    _NAME()\n    globals()["_old"]()\n'],
    [false, 'a.js', 'export class A { constructor() { this.NAME = 1; f(this.NAME) } }\n'],
    [false, 'A.java', java('private int NAME;\nint f() { return NAME; }')],
  ])('inert is %s in %s: %j', async (inert, file, code) => {
    expect(await isInert(file, code.replaceAll('NAME', 'old'), code.replaceAll('NAME', 'fresh'))).toBe(inert);
  });
});

test.each([
  [
    'a.js',
    'import fs from "node:fs";\nfunction old() {}\nexport function f() {\n  if (false) g();\n  return 1;\n  g();\n}\n',
    { 'package.json': '{"main":"a.js"}' },
  ],
  ['a.py', 'import os\n\ndef _old():\n    pass\n\ndef f():\n    return 1\n    g()\n', {}],
  [
    'a.go',
    go('import "os"\n\nfunc old() { os.Exit(1) }\n\nfunc F() int {\n\treturn 1\n\tF()\n\treturn 2\n}'),
    { 'go.mod': 'module m\n' },
  ],
  [
    'src/lib.rs',
    'use std::fs::File;\n\nfn old() {}\n\npub fn f() {}\n',
    { 'Cargo.toml': '[package]\nname = "m"\n' },
  ],
  ['A.java', `import java.util.List;\n\n${java('  private void old() {}')}`, {}],
])('each removal of dead code from %s is inert', async (file, text, others) => {
  const dead = (await sideOf({ ...others, [file]: text }).codebase())
    .deadCode()
    .filter(({ removal }) => removal);
  expect(dead.length).toBeGreaterThan(0);
  for (const kind of new Set(dead.map((each) => each.kind))) {
    const cleaned = applyEdits(
      text,
      dead.flatMap((each) => (each.kind === kind ? each.removal : [])),
    );
    expect(await levels({ ...others, [file]: text }, { [file]: cleaned })).toEqual([
      `${file} inert: dead code`,
    ]);
  }
});

test('each function has a level of its own', async () => {
  const before =
    'function f(a) { return a }\nfunction g() { return 1 }\nclass C { m() { return 1 } }\nconst K = 1;\n';
  const after =
    'function f(b) { return b }\nfunction g() { return 1 }\nclass C { m() { return 2 } }\nconst K = 2;\nexport const h = () => 1;\n';
  expect(await levels({ 'a.js': before }, { 'a.js': after })).toEqual([
    'f inert: layout or local renames',
    'C.m open',
    'h open',
    '(top level) open',
  ]);
});

test.each([
  ['README.md', 'inert: documents'],
  ['docs/guide.md', 'inert: documents'],
  ['test/a.test.js', 'inert: tests'],
  ['test/fixtures/a.json', 'inert: tests'],
  ['words.txt', 'unknown: it is not code in a language that is read'],
  ['templates/mail.txt', 'unknown: it is not code in a language that is read'],
  ['settings.json', 'unknown: it is not code in a language that is read'],
])('%s is %s', async (file, level) => {
  const files = { 'a.js': 'read("words.txt");\n', [file]: '1\n' };
  expect(await levels(files, { [file]: '2\n' })).toEqual([`${file} ${level}`]);
});

test('code that the product uses is no test, wherever it lies', async () => {
  const files = { 'a.js': 'require("./spec/rules.js");\n', 'spec/rules.js': 'exports.f = () => 1;\n' };
  expect(await levels(files, { 'spec/rules.js': 'exports.f = () => 2;\n' })).toEqual(['exports.f open']);
});

test('a file that parses in part is unknown only where it changed there', async () => {
  const text = 'function f() { return 1 }\nfunction g() { a b ) 1 }\n';
  expect(await isInert('a.js', text, `// Why.\n${text}`)).toBe(true);
  expect(await levels({ 'a.js': text }, { 'a.js': text.replace(') 1', ')  1') })).toEqual([
    'a.js unknown: it parses only in part where it changed',
  ]);
});

describe('a moved file', () => {
  const files = { 'a.js': 'require("./b.js").f();\n', 'b.js': 'exports.f = () => 1;\n' };
  const move = { 'a.js': 'require("./lib/c.js").f();\n', 'b.js': undefined, 'lib/c.js': files['b.js'] };

  test('is inert with its importers', async () => {
    expect(await levels(files, move)).toEqual([
      'a.js inert: a move',
      'b.js inert: a move',
      'lib/c.js inert: a move',
    ]);
  });

  test.each([
    ['it also changed', {}, { 'lib/c.js': 'exports.f = () => 2;\n' }],
    ['an importer was missed', { 'd.js': files['a.js'] }, {}],
    ['a script names it', { 'run.sh': 'node b.js\n' }, {}],
  ])('is not inert where %s', async (_, others, edits) => {
    expect(await levels({ ...files, ...others }, { ...move, ...edits })).toContain('exports.f open');
  });
});
