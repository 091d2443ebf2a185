import timers from 'node:timers';
import timerPromises from 'node:timers/promises';
import { promisify } from 'node:util';
import { Random } from './random.ts';

const EPOCH = 1_700_000_000_000;
const MOST_TIMERS_FIRED = 120;
const LONGEST_DELAY: number = 2 ** 31 - 1;

const realImmediate: typeof setImmediate = setImmediate;

/** As Node's, but it fires when the clock is told to move. */
class Timeout {
  #due = 0;
  #referenced = true;

  constructor(
    readonly _run: () => void,
    readonly _delay: number,
    readonly _repeats: boolean,
  ) {
    this.refresh();
  }

  get due(): number {
    return this.#due;
  }

  refresh(): this {
    this.#due = clock.now + this._delay;
    clock.pending.add(this);
    return this;
  }

  ref(): this {
    this.#referenced = true;
    return this;
  }

  unref(): this {
    this.#referenced = false;
    clock.onUnref();
    return this;
  }

  hasRef(): boolean {
    return this.#referenced;
  }
}

/** Time and chance, as both sides see them. */
export const clock = {
  now: 0,
  pending: new Set<Timeout>(),
  random: new Random(1),
  onUnref: (): void => {},
};

export function resetClock(): void {
  clock.now = 0;
  clock.pending.clear();
  clock.random = new Random(7);
}

/** Lets every promise and timer run its course. `fire` runs one timer's callback. */
export async function passTime(fire: (run: () => void) => void): Promise<void> {
  for (let fired = 0; ; fired++) {
    await new Promise((resolve) => realImmediate(resolve));
    if (clock.pending.size === 0 || fired === MOST_TIMERS_FIRED) return;
    const next = [...clock.pending].reduce((first, other) => (other.due < first.due ? other : first));
    clock.pending.delete(next);
    clock.now = next.due;
    if (next._repeats) next.refresh();
    fire(next._run);
  }
}

type Callback = (...args: unknown[]) => void;

function timer(repeats: boolean): (callback: Callback, delay?: unknown, ...args: unknown[]) => Timeout {
  return (callback, delay, ...args) => {
    const wait = Number(delay);
    return new Timeout(() => callback(...args), wait >= 1 && wait <= LONGEST_DELAY ? wait : 1, repeats);
  };
}

export function installClock(): void {
  const clear = (timeout: Timeout): void => void clock.pending.delete(timeout);
  const sleep = (delay: unknown, value: unknown): Promise<unknown> =>
    new Promise((resolve) => timer(false)(resolve, delay, value));
  const virtual = {
    setTimeout: Object.assign(timer(false), { [promisify.custom]: sleep }),
    setInterval: timer(true),
    setImmediate: (callback: Callback, ...args: unknown[]): Timeout =>
      new Timeout(() => callback(...args), 0, false),
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: clear,
  };
  Object.assign(globalThis, virtual);
  Object.assign(timers, virtual);
  Object.assign(timerPromises, {
    setTimeout: sleep,
    setImmediate: (value: unknown): Promise<unknown> =>
      new Promise((resolve) => virtual.setImmediate(resolve, value)),
  });
  Date.now = (): number => EPOCH + Math.floor(clock.now);
  globalThis.Date = new Proxy(Date, {
    construct: (real, args, made): object =>
      Reflect.construct(real, args.length > 0 ? args : [Date.now()], made),
  });
  Date.prototype.constructor = Date;
  performance.now = (): number => clock.now;
  Math.random = (): number => clock.random.next();
}
