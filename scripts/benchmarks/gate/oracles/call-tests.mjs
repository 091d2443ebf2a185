// Calls the synchronous tests of tape, mocha or node:test in the given files, without the cost of starting those.
import assert from 'node:assert';
import Module from 'node:module';
import { resolve } from 'node:path';
import { load } from './observe.mjs';

const ignore = () => {};
const context = {
  assert,
  plan: ignore,
  end: ignore,
  ok: assert.ok,
  equal: assert.strictEqual,
  deepEqual: assert.deepStrictEqual,
  same: assert.deepStrictEqual,
};
/** @type {(() => void)[]} */
const setUps = [];

/** @type {(name: string, body: (context: object) => void) => void} */
function test(_, body) {
  if (body.constructor !== Function) return;
  for (const setUp of setUps) setUp();
  body(new Proxy(context, { get: (known, key) => Reflect.get(known, key) ?? ignore }));
}

Object.assign(globalThis, { describe: test, it: test, beforeEach: setUps.push.bind(setUps) });
const { require } = Module.prototype;
Module.prototype.require = function (/** @type {string} */ id) {
  return id === 'tape' || id === 'node:test' ? test : require.call(this, id);
};
for (const file of process.argv.slice(2)) load(resolve(file));
