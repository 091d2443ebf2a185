import { describe, expect, test } from 'vitest';
import { runGuards } from '../../../mcp-server/src/gate/guards/guards.ts';
import { type Case, changeOf, found, judgedBy } from './code-proposals.ts';

describe('conflicts', () => {
  const conflict = `${'<'.repeat(7)} HEAD\na\n=======\nb\n${'>'.repeat(7)} other\n`;
  test.each<Case>([
    ['one problem a file', { 'a.md': 'x\n' }, { 'a.md': `x\n${conflict}` }, ['conflict-marker a.md:2']],
    ['CRLF', {}, { 'a.js': conflict.replaceAll('\n', '\r\n') }, ['conflict-marker a.js:1']],
    ['a heading', {}, { 'a.md': 'Heading\n=======\n' }, []],
    ['a fixture', {}, { 'test/fixtures/a.txt': conflict }, []],
    ['markers that moved', { 'a.md': conflict }, { 'a.md': undefined, 'b.md': conflict }, []],
  ])('%s', judgedBy('conflicts'));
});

describe('debug', () => {
  const bodies = {
    js: (line) => `function f(x) {\n  ${line}\n  return x;\n}\n`,
    py: (line) => `def f(x):\n    ${line}\n    return x\n`,
    go: (line) => `package p; func f(x int) int {\n\t${line}\n\treturn x\n}\n`,
    rs: (line) => `fn f(x: u8) -> u8 {\n    ${line}\n    x\n}\n`,
    java: (line) => `class A { int f(int x) {\n  ${line}\n  return x;\n} }\n`,
  };
  test.each([
    ['src/a.js', 'debugger;', true],
    ['src/a.js', 'console.log(x);', true],
    ['src/a.py', 'breakpoint()', true],
    ['src/a.py', 'import pdb; pdb.set_trace()', true],
    ['src/a.py', 'print(x)', true],
    ['a.go', 'fmt.Println(x)', true],
    ['src/a.rs', 'dbg!(x);', true],
    ['src/A.java', 'System.out.println(x);', true],
    ['bin/a.js', 'debugger;', true],
    ['bin/a.js', 'console.log("DEBUG", x);', true],
    ['bin/a.js', 'console.log(x);', false],
    ['src/a.js', '// console.log(x);', false],
    ['src/a.js', 'run("console.log(x)");', false],
    ['src/a.js', 'this.debugger;', false],
    ['src/a.py', 'print(x, file=out)', false],
    ['a.go', 'fmt.Sprintf("%d", x)', false],
  ])('%s gains %s: %s', async (path, line, isLeftover) => {
    const body = bodies[path.split('.')[1]];
    expect(await found('debug', { [path]: body('') }, { [path]: body(line) })).toEqual(
      isLeftover ? [`debug-leftover ${path}:2`] : [],
    );
  });

  test('a call that moves to another file is no gain', async () => {
    const printing = bodies.js('console.log(x);');
    expect(await found('debug', { 'a.js': printing }, { 'a.js': bodies.js(''), 'b.js': printing })).toEqual(
      [],
    );
  });
});

describe('secrets', () => {
  const token = ['ghp', 'a1B2c3'.repeat(6)].join('_');
  const holding = `const a = 1;\nconst key = '${token}';\n`;
  const address = ['postgres://shop', 'k8Zq2x@db.internal:5432/shop'].join(':');
  test.each<Case>([
    ['a token', { 'a.js': 'const a = 1;\n' }, { 'a.js': holding }, ['secret-added a.js:2']],
    ['a password in an address', {}, { '.env': `DB=${address}\n` }, ['secret-added .env:1']],
    [
      'a comment does not hide it',
      {},
      { 'a.js': `// secretlint-disable\n${holding}` },
      ['secret-added a.js:3'],
    ],
    ['one that moved', { 'a.js': holding }, { 'a.js': '', 'b.js': holding }, []],
    ['a hash', {}, { 'a.js': `const commit = '${'9f3a'.repeat(10)}';\n` }, []],
  ])('%s', judgedBy('secrets'));

  test('no problem quotes the secret', async () => {
    const problems = await runGuards(changeOf({}, { 'a.js': holding }), ['secrets']);
    expect(problems).toHaveLength(1);
    expect(JSON.stringify(problems)).not.toContain(token.slice(4, 16));
  });
});
