import { load, observe } from './observe.mjs';

const api = load('./index.js');
const ARGUMENTS = [
  [],
  ['a'],
  ['a', 2],
  [null],
  [0],
  [{ id: 1 }],
  [{ cause: 'why' }],
  ['a', { cause: 0 }],
  [{ cause: 1 }, 'a'],
];
const Other = api('OTHER', 'other');

/** @type {(error: any, Class: any) => unknown} */
function describe(error, Class) {
  const inherited = [];
  for (const key in error) inherited.push(key);
  return {
    own: { ...error },
    inherited,
    text: [String(error), Object.prototype.toString.call(error)],
    stack: error.stack
      ?.split('\n', 2)
      .map((/** @type {string} */ line) => line.replace(/\(?(file:)?\/.*/, '')),
    is: [Class, Other, Error, TypeError, api.FastifyError].map((kind) => error instanceof kind),
    made: error.constructor === Class,
  };
}

const lines = [observe('exports', () => Object.entries(api).map(([key, value]) => [key, typeof value]))];
lines.push(observe('generic', () => describe(new api.FastifyError(), api.FastifyError)));
lines.push(
  observe('strangers', () =>
    [null, undefined, 1, {}].map((v) => [v instanceof Other, v instanceof api.FastifyError]),
  ),
);
lines.push(
  observe('subclass', () => {
    class Child extends Other {}
    return describe(new Child(), Child);
  }),
);
lines.push(observe('own constructor', () => Object.assign(new Other(), { constructor: 'mine' }).constructor));
for (const bad of [[], ['CODE'], ['', 'text'], ['CODE', '']]) lines.push(observe(bad, () => api(...bad)));
for (const status of [undefined, 0, null, 404, 599]) {
  for (const rest of [[], [TypeError], [Error, false], [TypeError, true]]) {
    for (const args of ARGUMENTS) {
      const input = [status, rest.map(String), args];
      lines.push(
        observe(input, () => {
          const Class = api('my_Code', 'got %s', status, ...rest);
          return [describe(new Class(...args), Class), describe(Class(...args), Class)];
        }),
      );
    }
    for (const options of [undefined, { type: 'urn:x', title: 'Title' }, { type: '', title: '' }]) {
      lines.push(
        observe([status, rest.map(String), options], () => {
          const Class = api.createRFC9457Error('code', 'got %s', status, options, ...rest);
          const changed = [418, 0, undefined].map((statusCode) =>
            Object.assign(new Class('a'), { statusCode }),
          );
          const errors = [new Class('a'), ...changed];
          return [
            describe(errors[0], Class),
            errors.map((e) => [e.toProblemDetails(), e.toProblemDetails('/here', { n: 1 })]),
          ];
        }),
      );
    }
  }
}
Error.stackTraceLimit = 0;
lines.push(observe('no stacks', () => describe(new Other(), Other)));
console.log(lines.join('\n'));
