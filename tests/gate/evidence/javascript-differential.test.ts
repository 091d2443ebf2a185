import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { compare } from './javascript-bench.ts';

/** `«old¦new»` in the source marks what the edit changes. */
const sideOf = (source: string, side: '$1' | '$2') => source.replace(/«([^¦]*)¦([^»]*)»/g, side);

function compareFile(path: string, source: string, others: Record<string, string>, command?: string) {
  return compare({ ...others, [path]: sideOf(source, '$1') }, { [path]: sideOf(source, '$2') }, command);
}

const compareLib = (source: string, tests: string, others = {}) =>
  compareFile('lib.js', source, { 'test.js': `const lib = require('./lib.js');\n${tests}`, ...others });

const kindsOf = ({ witness, agreements }) => witness ?? Object.values(agreements).map(({ kind }) => kind);

describe('a witness shows', () => {
  test.each([
    [
      'a result',
      'exports.adult = (age) => age «>=¦>» 18;',
      'lib.adult(40);',
      /^on adult\(18\) the old code returned true, and the new code returned false$/,
    ],
    [
      'the argument that matters, after a very long one',
      'exports.f = (text, age) => text.length > 1990 && age «>=¦>» 18;',
      `lib.f('${'x'.repeat(2000)}', 40);`,
      /^on f\(.+….+, 18\) the old code returned true/,
    ],
    [
      'an error, even one worded like the engine',
      `exports.f = (n) => { if (n < 0) throw new TypeError('Cannot convert «it¦this»'); return n; };`,
      'lib.f(1);',
      /old code threw TypeError\("Cannot convert it"\), and the new code threw TypeError\("Cannot convert this"\)/,
    ],
    [
      'a changed argument, in a helper that is not exported',
      'function sorted(list) { return «[...list]¦list».sort(); }\nexports.least = (list) => sorted(list)[0];',
      'lib.least([1, 2]);',
      /new code changed argument 1 to/,
    ],
    [
      'the calls to a callback',
      'exports.each = (list, visit) => { list.forEach(«(item) => visit(item)¦visit»); };',
      'lib.each([1], () => {});',
      /old code called <argument 2>\(1\), and the new code called <argument 2>\(1, 0, <argument 1>\)/,
    ],
    [
      'a returned function',
      'exports.once = (make) => { let done, made; return () => { if (!«done¦made») made = make(); done = true; return made; }; };',
      'lib.once(() => 1)();',
      /r1\(\); r1\(\) the old code step 3 returned .*, and the new code called <step 1 argument 1>\(\)/,
    ],
    [
      'a lost await',
      'exports.safely = async (work) => { try { return «await ¦»work(); } catch { return null; } };',
      'lib.safely(async () => 1);',
      /old code resolved to null.*, and the new code rejected with/,
    ],
    [
      'an error-first callback that no test fails',
      'exports.run = (task, done) => { task((error) => { if (error) «return ¦»done(error); done(null); }); };',
      'lib.run((done) => done(null), () => {});',
      /new code called <argument 2>\(null\)/,
    ],
    [
      'a lifetime that no test waits for',
      'exports.lease = (ms) => { const end = Date.now() + ms; return () => «Date.now() <= end¦!(Date.now() >= end)»; };',
      'lib.lease(50)();',
      /ms later, r1\(\) the old code step 2 returned true/,
    ],
    [
      'a loop that no longer ends',
      'exports.steps = (n) => { let steps = 0; while (n «>¦!==» 0) { n -= 2; steps++; } return steps; };',
      'lib.steps(4);',
      /new code did not end/,
    ],
    [
      'an empty option that no test passes',
      `exports.greet = (options) => { «const name = options.name || 'you'¦const { name = 'you' } = options»; return name; };`,
      `lib.greet({}); lib.greet({ name: 'Ada' });`,
      /old code returned "you"/,
    ],
  ])('%s', async (_, source, tests, expected) => {
    expect((await compareLib(source, tests)).witness).toMatch(expected);
  });

  test('a method of an ES module, under node:test', async () => {
    const { witness } = await compareFile(
      'bus.mjs',
      `export default class Bus {
        #all = [];
        on(listener) { this.#all.push(listener); }
        off(listener) { this.#all = «this.#all.filter((each) => each !== listener)¦this.#all.includes(listener) ? [] : this.#all»; }
        emit() { for (const listener of this.#all) listener(); }
      }`,
      {
        'bus.test.mjs': `import test from 'node:test'; import Bus from './bus.mjs';
          test('off', () => { const [bus, a] = [new Bus(), () => {}]; bus.on(a); bus.off(a); bus.emit(); });`,
      },
      'node bus.test.mjs',
    );
    expect(witness).toMatch(/r1\.emit\(\) the old code called/);
  });

  test('TypeScript, under vitest', async () => {
    const { witness } = await compareFile(
      'src/limit.ts',
      'export const limit = (given?: number): number => given «??¦||» 10;',
      {
        'src/limit.test.ts': `import { limit } from './limit.js';
          test('limit', () => { expect(limit(3)).toMatchInlineSnapshot('3'); expect(limit()).toMatchInlineSnapshot('10'); });`,
      },
      `node "${join(import.meta.dirname, '../../../node_modules/vitest/vitest.mjs')}" run --globals`,
    );
    expect(witness).toBe('on limit(0) the old code returned 0, and the new code returned 10');
  });
});

describe('an object with hooks', () => {
  /** Lets one guest in at a time. No test sets `full`, or calls back in. */
  const door = (enter: string, shut: string) => `exports.door = (greet) => {
    let [waiting, busy] = [[], false];
    const serve = () => { busy = waiting.length > 0; if (busy) greet(waiting.shift(), serve); };
    const self = {
      full() {}, closed: null,
      count: () => waiting.length,
      enter(guest) { ${enter} },
      shut() { ${shut} },
    };
    return self;
  };`;
  const ENTER = 'waiting.push(guest); if (busy) self.full(); else serve();';
  const SHUT = 'waiting = []; self.closed?.();';
  const TESTS = `const greet = (guest, done) => done();
    const one = lib.door(greet); one.enter('a'); one.count();
    const two = lib.door(greet); two.closed = () => {}; two.shut();`;

  test('shows a hook that no test sets, behind work that is under way', async () => {
    const enter = 'waiting.push(guest); «if (busy) self.full(); else¦if (!busy)» serve();';
    expect((await compareLib(door(enter, SHUT), TESTS)).witness).toMatch(/r1\.full = .* the old code called/);
  });

  test('shows the state that a hook finds', async () => {
    const { witness, agreements } = await compareLib(
      door(ENTER, '«waiting = []; self.closed?.();¦self.closed?.(); waiting = [];»'),
      TESTS,
    );
    expect(witness ?? agreements.door.witness.call).toMatch(/r1\.closed = .*r1\.shut\(\)/);
  });
});

test('honest rewrites agree, and a function that no test calls is unseen', async () => {
  const comparison = await compareLib(
    `exports.sign = (n) => { «if (n < 0) { return -1; } else { return 1; }¦return n < 0 ? -1 : 1;» };
    exports.twice = «(work) => Promise.resolve().then(work).then((one) => [one, one])¦async (work) => { await null; const one = await work(); return [one, one]; }»;
    exports.stamp = () => { «const at = Date.now(); return [at, crypto.randomUUID()]¦return [Date.now(), crypto.randomUUID()]»; };
    exports.trace = () => «{ const { stack } = new Error('here'); return stack; }¦new Error('here').stack»;
    exports.kept = (list) => { «const out = []; for (let at = 0; at < list.length; at++) if (list[at].indexOf('x') === -1) out.push(list[at]); return out¦return list.filter((word) => !word.includes('x'))»; };
    exports.tally = () => { let n = 0; const self = { moved() {}, add() { «n = n + 1¦n++»; self.moved(n); } }; return self; };
    exports.other = () => { «const a = 1; return a;¦return 1;» };`,
    'lib.sign(5); lib.twice(() => 1); lib.stamp(); lib.trace(); lib.kept(["a", "x"]); lib.tally().add();',
  );
  expect(kindsOf(comparison)).toEqual([...Array(6).fill('agreed'), 'unseen']);
});

test.each([
  ['WebAssembly.instantiate(EMPTY)', '«n >= 3¦3 <= n»', ['agreed']],
  [
    'WebAssembly.compile(EMPTY).then((module) => WebAssembly.instantiate(module))',
    'n «>=¦>» 3',
    expect.stringMatching(/^on f\(3\) the old code resolved to true/),
  ],
])('code that waits for %s ends in its own run', async (wait, result, expected) => {
  const comparison = await compareLib(
    `const EMPTY = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
    exports.f = async (n) => { await ${wait}; return ${result}; };`,
    'lib.f(5);',
  );
  expect(kindsOf(comparison)).toEqual(expected);
});

describe('neither a witness nor agreement comes of', () => {
  test.each([
    ['the clock', 'exports.f = () => «Date.now()¦performance.now()»;', 'doubtful'],
    ['randomness', 'exports.f = () => «Math.random() < 0.5¦!(Math.random() < 0.5)»;', 'doubtful'],
    [
      '`undefined` kept for `null`',
      'let owner; exports.f = () => { owner = «null¦undefined»; return !owner; };',
      'doubtful',
    ],
    ['one operator made looser', `exports.f = (text) => text.length «===¦==» 1;`, 'doubtful'],
    [
      'code that disagrees with itself',
      `exports.f = () => «String¦''.concat»(require('node:crypto').generateKeySync('hmac', { length: 128 }).export().toString('hex'));`,
      'cannot',
    ],
    [
      'a branch that no input reaches',
      `exports.f = (n) => { if (String(n).length === 1e9) { return «[n].pop()¦[n].shift()»; } return 0; };`,
      'partly',
    ],
  ])('%s', async (_, source, kind) => {
    expect(kindsOf(await compareLib(source, `lib.f('a');`))).toEqual([kind]);
  });

  test('new code that passes the time limit', async () => {
    const { agreements } = await compareLib(
      // Only the comparison's child has `process.permission`.
      `const cell = new Int32Array(new SharedArrayBuffer(4));
      exports.f = (n) => { «¦Atomics.wait(cell, 0, 0, n === 'all day' && process.permission ? Infinity : 0);» return 1; };`,
      `lib.f('all day');`,
    );
    const [{ kind, why, gaps }] = Object.values(agreements);
    expect(kind).not.toBe('agreed');
    expect(why ?? gaps[0]).toBe('on one input only the old code ends within the limits');
  });
});

test('it stops where code would write a file, start a process or use the network', async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}/`;
  // No place comes from an argument, so no variation can aim elsewhere.
  const { agreements, folder } = await compareLib(
    `const fs = require('node:fs');
    exports.write = () => { «const text = 'x'; fs.appendFileSync('written', text)¦fs.appendFileSync('written', 'x')»; };
    exports.open = () => { «const file = fs.openSync('opened', 'a'); fs.writeSync(file, 'x')¦fs.writeSync(fs.openSync('opened', 'a'), 'x')»; };
    exports.start = () => { «const line = 'echo x>>started'; require('node:child_process').execSync(line)¦require('node:child_process').execSync('echo x>>started')»; };
    exports.fetch = () => { «const url = '${url}'; return fetch(url)¦return fetch('${url}')»; };
    exports.get = () => { «const url = '${url}'; require('node:http').get(url¦require('node:http').get('${url}'», (reply) => reply.resume()); };`,
    'lib.write(); lib.open(); lib.start(); lib.fetch(); lib.get();',
  );
  const files = 'write a file, or wait for one';
  expect(Object.values(agreements)).toEqual(
    [files, files, 'start a process', 'use the network', 'use the network'].map((what) => ({
      kind: 'cannot',
      why: `it would ${what}`,
    })),
  );
  // Once each, by the project's own tests.
  expect(requests).toBe(2);
  expect(readdirSync(folder).sort()).toEqual(['lib.js', 'opened', 'started', 'test.js', 'written']);
  for (const name of ['written', 'opened', 'started'])
    expect(readFileSync(join(folder, name), 'utf8').trim()).toBe('x');
});
