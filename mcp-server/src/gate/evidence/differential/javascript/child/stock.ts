import { numberValue, UNDEFINED, type Value } from '../program.ts';

export const FALSY: Value[] = [UNDEFINED, null, 0, '', false];
export const NUMBERS: number[] = [
  0,
  0,
  1,
  -1,
  2,
  3,
  0.5,
  1.5,
  -0.5,
  2.4,
  10,
  100,
  1000,
  1e21,
  -0,
  Infinity,
  -Infinity,
  Number.NaN,
];
export const FAILURE: Value = { is: 'error', name: 'Error', text: 'failed', entries: [] };
export const ONE_OF_EACH: Value[] = [
  ...[true, true, 1, 'a', '1', numberValue(Number.NaN), FAILURE],
  { is: 'array', items: [] },
  { is: 'array', items: ['a'] },
  { is: 'array', items: [{ is: 'object', entries: [] }] },
  { is: 'object', entries: [] },
  { is: 'object', entries: [['a', { is: 'object', entries: [] }]] },
  { is: 'spy', replies: [] },
  { is: 'date', text: '0' },
];
