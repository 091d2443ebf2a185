import { load, observe } from './observe.mjs';

const fastq = load('./queue.js');
const STEPS = `push push push unshift unshift bare finish finish finish finish fail pause resume resume
  wider narrower kill killAndDrain error drained`.split(/\s+/);
/** @type {string[]} */
const lines = [];
/** @type {(...seen: unknown[]) => void} */
const note = (...seen) => void lines.push(observe('', () => seen));
process.on('unhandledRejection', (reason) => note('unhandled', String(reason)));

let seed = 1;
/** @type {(below: number) => number} */
function draw(below) {
  seed = (seed * 48271) % 2147483647;
  return seed % below;
}

/** @type {(promised: boolean, context: object | undefined, hasHooks: boolean) => Promise<void>} */
async function play(promised, context, hasHooks) {
  /** @type {((error: unknown, result?: unknown) => void)[]} */
  const working = [];
  /** @type {(name: string) => (this: unknown, ...args: unknown[]) => void} */
  const spy = (name) =>
    function (...args) {
      note(name, this === queue ? 'queue' : this, args, queue.running(), queue.getQueue(), queue.paused);
    };
  /** @type {(this: unknown, task: number, done: (typeof working)[number]) => unknown} */
  function worker(task, done) {
    spy('work').call(this, task);
    if (promised) {
      return new Promise((resolve, reject) => working.push((e, result) => (e ? reject(e) : resolve(result))));
    }
    return task % 7 === 6 ? done(null, 'at once') : working.push(done);
  }
  const queue = (promised ? fastq.promise : fastq)(...(context ? [context] : []), worker, 1 + draw(2));
  if (hasHooks) for (const hook of ['drain', 'empty', 'saturated']) queue[hook] = spy(hook);
  /** @type {Record<string, (task: number) => any>} */
  const actions = {
    bare: (task) => void queue[task % 2 ? 'push' : 'unshift'](task),
    finish: (task) => working.shift()?.(null, task),
    fail: () => working.pop()?.('failure'),
    wider: () => queue.concurrency++,
    narrower: () => queue.concurrency--,
    drained: () => queue.drained?.(),
  };
  for (let task = 0; task < 24; task++) {
    const step = STEPS[draw(STEPS.length)] ?? '';
    const act = actions[step] ?? (() => queue[step](step === 'error' ? spy(step) : task, spy('done')));
    lines.push(observe(step, () => act(task)?.then?.(spy('resolved'), spy('rejected'))));
    if (promised) await new Promise(setImmediate);
    note(queue.length(), queue.running(), queue.idle(), queue.getQueue(), queue.paused, queue.concurrency);
  }
}

for (let round = 0; round < 150; round++) {
  await play(round % 2 === 0, round % 3 === 0 ? { round } : undefined, round % 5 > 0);
}
for (const size of [undefined, null, -1, 0, 0.5, 1, 1.5, '2', Number.NaN]) {
  lines.push(observe(size, () => fastq(note, size)));
  lines.push(observe(size, () => Object.assign(fastq(note, 1), { concurrency: size })));
}
console.log(lines.join('\n'));
