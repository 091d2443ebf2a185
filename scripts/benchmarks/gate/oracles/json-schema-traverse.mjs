import { load, observe } from './observe.mjs';

const traverse = load('./index.js');
const leaf = { type: 'string' };
const names = { plain: leaf, 'a/b/c': leaf, '~x~y': { not: leaf }, open: true, list: ['a'] };
const SCHEMAS = [
  true,
  {},
  { not: null, properties: null, items: [], custom: null },
  ...'additionalItems items contains additionalProperties propertyNames not if then else default const custom'
    .split(' ')
    .flatMap((key) => [{ [key]: { not: leaf } }, { [key]: false }]),
  ...'items allOf anyOf oneOf enum required examples'
    .split(' ')
    .map((key) => ({ [key]: [leaf, true, [leaf], { if: leaf }] })),
  ...'$defs definitions properties patternProperties dependencies'
    .split(' ')
    .map((key) => ({ [key]: names })),
  // With the $data extension, a limit can be an object.
  ...`enum required maximum minimum exclusiveMaximum exclusiveMinimum multipleOf maxLength minLength pattern format
    maxItems minItems uniqueItems maxProperties minProperties`
    .split(/\s+/)
    .map((key) => ({ [key]: { $data: '1/limit' } })),
];

const lines = [];
for (const schema of [
  ...SCHEMAS,
  { allOf: SCHEMAS.slice(0, 12), properties: { inner: { custom: leaf, items: [leaf] } } },
]) {
  /** @type {unknown[]} */
  let calls = [];
  /** @type {(name: string) => (...args: unknown[]) => void} */
  const spy =
    (name) =>
    (...args) =>
      void calls.push([name, args]);
  const [cb, pre, post] = [spy('cb'), spy('pre'), spy('post')];
  const forms = [
    [cb],
    [{}, cb],
    [{ cb }],
    [{ cb }, pre],
    [{ allKeys: true }, cb],
    [{ cb: { pre } }],
    [{ cb: { post } }],
    [{ allKeys: true, cb: { pre, post } }],
  ];
  for (const [form, rest] of forms.entries()) {
    calls = [];
    lines.push(observe([schema, form], () => [traverse(schema, ...rest), calls]));
  }
}
console.log(lines.join('\n'));
