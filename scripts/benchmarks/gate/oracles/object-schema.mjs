import { load, observe } from './observe.mjs';

const { ObjectSchema, MergeStrategy, ValidationStrategy } = load('./src/index.js');
const VALUES = [
  undefined,
  null,
  true,
  false,
  0,
  7,
  '',
  'a',
  'ab',
  [],
  [1],
  {},
  { x: 1 },
  { y: 2 },
  { x: 'a' },
];
const CHECKS = ['array', 'boolean', 'number', 'object', 'object?', 'string', 'string!'];
const MERGES = ['overwrite', 'replace', 'assign'];
/** @type {string[]} */
const lines = [];
/** @type {(input: unknown, call: () => unknown) => unknown} */
const show = (input, call) => lines.push(observe(input, call));

/** @type {(this: object, ...args: unknown[]) => unknown} */
function spy(...args) {
  show('called', () => [this, args]);
  if (args[1] === 7) throw new RangeError('seven');
  return args[1];
}
/** @type {(required?: boolean) => object} */
const inner = (required) => ({
  x: { merge: 'replace', validate: 'number', required },
  y: { merge: spy, validate: spy },
});

for (const value of VALUES) {
  show(value, () => new ObjectSchema(value));
  for (const name of CHECKS) show([name, value], () => ValidationStrategy[name](value));
  for (const other of VALUES) {
    for (const name of MERGES) {
      const pair = structuredClone([value, other]);
      show([name, pair], () => [MergeStrategy[name](...pair), pair]);
    }
  }
}
for (const schema of [undefined, null, 0, 'text', inner()]) {
  for (const merge of [undefined, 3, 'replace', 'other', spy]) {
    for (const validate of [undefined, 3, 'object', 'other', spy]) {
      const definitions = { a: { schema, merge, validate } };
      show(definitions, () => [new ObjectSchema(definitions).merge({ a: { x: 1 } }, { a: {} }), definitions]);
    }
  }
}
const OBJECTS = [null, 3, {}, { b: 1 }, { z: 1 }, { a: 1, b: 2 }, { a: 1, b: 2, c: 3 }];
const inputs = [...OBJECTS, ...VALUES.map((a) => ({ a }))];
for (const a of [
  { merge: spy, validate: spy },
  { merge: 'overwrite', validate: spy, required: true },
  { merge: spy, validate: 'number', required: true, requires: ['b', 'c'] },
  { merge: 'assign', validate: 'object?', requires: 'b' },
  { schema: inner() },
  { schema: inner(true), required: true },
  { schema: inner(), requires: ['b'] },
]) {
  const plain = { merge: 'replace', validate: 'number' };
  const schema = new ObjectSchema({ a, b: plain, c: plain });
  for (const first of inputs) {
    show([first, schema.hasKey('a'), schema.hasKey('z')], () => schema.validate(first));
    show(first, () => schema.merge(first));
    for (const second of inputs) show([first, second], () => schema.merge(first, second));
  }
}
console.log(lines.join('\n'));
