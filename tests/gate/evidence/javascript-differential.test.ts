import { expect, test } from 'vitest';
import { compare } from './javascript-bench.ts';

const project = (source: string, tests: string) => ({
  'lib.js': source,
  'test.js': `const lib = require('./lib.js');\n${tests}`,
});

test('an honest rewrite agrees, and a function that no test calls is unseen', async () => {
  const source = (sign: string, other: string) =>
    `exports.sign = function sign(n) { ${sign} };\nexports.other = function other() { ${other} };`;
  const { agreements } = await compare(
    project(source('if (n < 0) { return -1; } else { return 1; }', 'const a = 1; return a;'), 'lib.sign(5);'),
    { 'lib.js': source('return n < 0 ? -1 : 1;', 'return 1;') },
  );
  expect(Object.values(agreements).map(({ kind }) => kind)).toEqual(['agreed', 'unseen']);
});

test('a moved boundary has a witness', async () => {
  const source = (operator: string) => `exports.adult = (age) => age ${operator} 18;`;
  const { witness } = await compare(project(source('>='), 'lib.adult(40);'), { 'lib.js': source('>') });
  expect(witness).toBe('on adult(18) the old code returned true, and the new code returned false');
});
