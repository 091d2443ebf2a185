import { expect, test } from 'vitest';
import { describeHealth } from '../../../mcp-server/src/gate/guards/health.ts';
import { type Case, changeOf, judgedBy } from './code-proposals.ts';

const PLAIN = `export function price(order) {
  return order.total * 2;
}
`;
const TANGLED = `export function price(order) {
  if (order) {
    if (order.total !== undefined) {
      if (order.total >= 0) {
        return order.total * 2;
      }
    }
  }
  return order.total * 2;
}
`;
const MERGED = `export function price(order) {
  if (order && order.total !== undefined && order.total >= 0) return order.total * 2;
  return order.total * 2;
}
`;
const EXTRACTED = `function isPaid(order) {
  if (!order) return false;
  if (order.total === undefined) return false;
  return order.total >= 0;
}

export function price(order) {
  if (isPaid(order)) return order.total * 2;
  return order.total * 2;
}
`;
const summing = (name: string) => `export function ${name}(orders, rates) {
  const totals = new Map();
  for (const order of orders) {
    const rate = rates.get(order.currency) ?? 1;
    const amount = Math.round(order.total * rate * 100) / 100;
    if (amount <= 0) continue;
    const known = totals.get(order.customer) ?? { count: 0, sum: 0 };
    known.count += 1;
    known.sum += amount;
    totals.set(order.customer, known);
  }
  return [...totals.entries()].sort((a, b) => b[1].sum - a[1].sum);
}
`;
const RATES = Array.from({ length: 14 }, (_, at) => `export const rate${at} = ${at};\n`).join('');
const pricing = (condition?: string) =>
  `def price(order):\n${['total', 'rate', 'tax']
    .map(
      (name) =>
        `    ${name} = order.${name}\n${condition ? `    if ${condition}:\n        assert ${name}\n` : ''}`,
    )
    .join('')}    return total * rate + tax\n`;
const one = (name: string, was: string, is: string, ...expected: string[]): Case => [
  name,
  { 'a.js': was },
  { 'a.js': is },
  expected,
];

test.each<Case>([
  one('nesting that buys nothing', PLAIN, TANGLED, 'more-complex a.js:1'),
  one('the way back', TANGLED, PLAIN),
  one('branches merged into a condition', TANGLED, MERGED),
  one('an extracted helper', TANGLED, EXTRACTED),
  one('a function that nothing calls', PLAIN, `${PLAIN}function spare() {}\n`, 'dead-code-added a.js:4'),
  one('old dead code', `${PLAIN}function spare() {}\n`, `function spare() {}\n${PLAIN}`),
  one('a pasted copy', summing('sum'), summing('sum') + summing('add'), 'duplicate-added a.js:14'),
  one(
    'a copy among more that is new',
    summing('sum'),
    summing('sum') + summing('add') + RATES,
    '(duplicate-added a.js:14)',
  ),
  ['types narrowed for the checker', { 'a.py': pricing() }, { 'a.py': pricing('TYPE_CHECKING') }, []],
  [
    'the same branches when they run',
    { 'a.py': pricing() },
    { 'a.py': pricing('order') },
    ['more-complex a.py:1'],
  ],
  one('a file that parses only in part', PLAIN, `${TANGLED}function (`),
  [
    'a tangle hidden in a new file',
    { 'a.js': PLAIN },
    { 'a.js': "export { price } from './b.js';\n", 'b.js': TANGLED },
    ['more-complex b.js:1'],
  ],
  ['a tangle that only moved', { 'a.js': TANGLED }, { 'a.js': undefined, 'b.js': TANGLED }, []],
  [
    'a copy in a new file',
    { 'a.js': summing('sum') },
    { 'b.js': summing('add') },
    ['duplicate-added b.js:1'],
  ],
  ['tests are not judged', { 'a.test.js': PLAIN }, { 'a.test.js': TANGLED }, []],
])('%s', judgedBy('health'));

test.each([
  [TANGLED, PLAIN, 'complexity 4 -> 1, 7 lines fewer'],
  [TANGLED, MERGED, '6 lines fewer'],
  [PLAIN, `// Doubles.\n${PLAIN}`, '1 line more'],
  [PLAIN, PLAIN.replaceAll('order', 'cart'), undefined],
])('the trailer of change %#', async (was, is, expected) => {
  expect(await describeHealth(changeOf({ 'a.js': was }, { 'a.js': is }))).toBe(expected);
});
