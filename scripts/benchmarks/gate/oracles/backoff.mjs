import { buildSync } from 'esbuild';

const [bundle] = buildSync({
  entryPoints: ['src/backoff.ts'],
  bundle: true,
  write: false,
  format: 'esm',
}).outputFiles;
const { backOff } = await import(`data:text/javascript,${encodeURIComponent(bundle?.text ?? '')}`);

/** @type {unknown[]} */
let events = [];
Math.random = () => 0.337;
Object.assign(globalThis, {
  setTimeout(/** @type {() => void} */ wake, /** @type {number} */ ms) {
    events.push(`wait ${ms}`);
    setImmediate(() => events.push('woke') && wake());
  },
});
/** @type {(error: Error, attempt: number) => boolean} */
const twice = (error, attempt) => events.push(`retry? ${error} ${attempt}`) > 0 && attempt < 3;
const OPTIONS = [
  {},
  ...[-1, 0, 1, 2, 12].map((numOfAttempts) => ({ numOfAttempts })),
  ...[0, 7, 50_000].map((startingDelay) => ({ startingDelay, timeMultiple: 3 })),
  { maxDelay: 250 },
  { jitter: 'full' },
  { jitter: 'none' },
  { retry: twice },
  { retry: async (/** @type {Error} */ error, /** @type {number} */ attempt) => twice(error, attempt) },
];

for (const options of [
  undefined,
  ...OPTIONS,
  ...OPTIONS.map((own) => ({ ...own, delayFirstAttempt: true })),
]) {
  for (const failures of [0, 1, 4, 20]) {
    events = [];
    let calls = 0;
    const request = async () => {
      events.push('request');
      if (calls++ < failures) throw new Error(`failure ${calls}`);
      return calls;
    };
    const result = await backOff(request, options).catch(String);
    console.log(JSON.stringify([options, failures, result, events]));
  }
}
