import { expect, test } from 'vitest';
import { rulesSchema } from '../../../mcp-server/src/taste/rules/rule.ts';
import { VAR_RULE } from '../../support/taste.ts';
import { type Case, found, judgedBy } from './code-proposals.ts';

const under = (...rules: object[]) => ({
  wishes: { rules: rulesSchema.parse(rules.map((rule) => ({ ...VAR_RULE, ...rule }))), reasons: {} },
});
const HARD = under({});
const OLD = { 'a.js': 'var total = count + 1;\n' };
const FEW = { id: 'few', detector: { metric: 'parameters', max: 2 } };
const NESTED = {
  detector: { language: 'typescript', query: '(ternary_expression (ternary_expression) @it)' },
};

test.each<Case>([
  ['a new breach', OLD, { 'a.js': `${OLD['a.js']}var b;\n` }, ['taste-rule a.js:2'], HARD],
  [
    'one in a CRLF file',
    {},
    { 'a.js': '\r\nx; // y\r\n' },
    ['taste-rule a.js:2'],
    under({ detector: { pattern: '^\\s*x.*y$' } }),
  ],
  ['an old one that is edited', OLD, { 'a.js': '\nvar sum = count + 1;\n' }, [], HARD],
  ['an old one that moves', OLD, { 'a.js': '', 'b.js': OLD['a.js'] }, [], HARD],
  ['an old one that is copied', OLD, { 'b.js': OLD['a.js'] }, ['taste-rule b.js:1'], HARD],
  ['one traded for another', OLD, { 'a.js': 'var q;\n' }, ['taste-rule a.js:1'], HARD],
  ['a document', {}, { 'a.md': 'var a\n' }, [], HARD],
  [
    'a document that paths name',
    {},
    { 'd/a.md': 'var a\n' },
    ['taste-rule d/a.md:1'],
    under({ paths: '*.md' }),
  ],
  [
    'paths',
    {},
    { 'src/a.js': 'var a;', 'src/old/b.js': 'var b;', 'c.js': 'var c;' },
    ['taste-rule src/a.js:1'],
    under({ paths: ['src/', '!src/old'] }),
  ],
  ['a preference', {}, OLD, [], under({ severity: 'preference' })],
  ['a soft rule', {}, OLD, ['taste-reason a.js:1'], under({ severity: 'soft', id: 'constructor' })],
  [
    'a query',
    {},
    { 'a.tsx': '\nf(a ? b : c ? d : e);', 'b.py': 'x = 1' },
    ['taste-rule a.tsx:2'],
    under(NESTED),
  ],
  ['a metric', {}, { 'a.py': 'def f(a, b, c): pass\n' }, ['taste-rule a.py:1'], under(FEW)],
  [
    'a metric that gets better',
    { 'a.py': 'def f(a, b, c, d): 1' },
    { 'a.py': 'def g(a, b, c): 1' },
    [],
    under(FEW),
  ],
  [
    'a metric that gets worse',
    { 'a.py': 'def f(a, b, c): 1' },
    { 'a.py': 'def f(a, b, c, d): 1' },
    ['taste-rule a.py:1'],
    under(FEW),
  ],
  [
    'a breach that mends a higher rule in conflict',
    { 'a.js': 'function f(a, b, c) {}' },
    { 'a.js': 'function f(all) { var a = all.a; }' },
    [],
    under({}, { ...FEW, priority: 1, conflicts: 'no-var' }),
  ],
])('%s', judgedBy('taste'));

test.each([
  { pattern: '(a+)+$' },
  { language: 'javascript', query: '((string) @it (#match? @it "(a+)+$"))' },
])('%j cannot hang the gate, or slip a change past it', async (detector) => {
  const edits = { 'a.js': `f('${'a'.repeat(80)}!');` };
  expect(await found('taste', {}, edits, under({ detector }))).toEqual(['(taste-undecided a.js:undefined)']);
});
