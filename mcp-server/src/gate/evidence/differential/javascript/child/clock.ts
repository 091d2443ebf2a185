import timers from 'node:timers';
import timerPromises from 'node:timers/promises';
import { promisify } from 'node:util';
import { installChance } from './chance.ts';
import { Random } from './random.ts';

const EPOCH = 1_700_000_000_000;
/** Some months, days, hours, minutes, seconds and milliseconds. */
const BETWEEN_WORLDS = 8_776_983_337;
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
    clock.used = true;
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
  /** Code has read it, or set a timer, since it was reset. */
  used: false,
  epoch: EPOCH,
  pending: new Set<Timeout>(),
  random: new Random(1),
  onUnref: (): void => {},
};

/** Each `world` has its own date and its own luck. */
export function resetClock(world: number): void {
  clock.epoch = EPOCH + world * BETWEEN_WORLDS;
  clock.now = 0;
  clock.used = false;
  clock.pending.clear();
  clock.random = new Random(7 + world * 7919);
}

/**
 * Lets every promise and timer run its course, or as many as fit in `pause`.
 * `fire` runs one timer's callback, and `rest` follows each turn.
 */
export async function passTime(
  pause: number | undefined,
  fire: (run: () => void) => void,
  rest: () => void,
): Promise<void> {
  const end = clock.now + (pause ?? Infinity);
  for (let fired = 0; fired <= MOST_TIMERS_FIRED; fired++) {
    await new Promise((resolve) => realImmediate(resolve));
    rest();
    if (clock.pending.size === 0 || fired === MOST_TIMERS_FIRED) break;
    const next = [...clock.pending].reduce((first, other) => (other.due < first.due ? other : first));
    if (next.due > end) break;
    clock.pending.delete(next);
    clock.now = Math.max(clock.now, next.due);
    if (next._repeats) next.refresh();
    fire(next._run);
  }
  if (pause) clock.now = end;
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
  Date.now = (): number => {
    clock.used = true;
    return clock.epoch + Math.floor(clock.now);
  };
  globalThis.Date = new Proxy(Date, {
    construct: (real, args, made): object =>
      Reflect.construct(real, args.length > 0 ? args : [Date.now()], made),
    apply: (): string => new Date().toString(),
  });
  Date.prototype.constructor = Date;
  const uptime = (): number => Date.now() - clock.epoch + (clock.epoch % 1_000_003);
  const hrtime = ([seconds, nanos]: [number, number] = [0, 0]): [number, number] => {
    const since = uptime() - seconds * 1000 - nanos / 1e6;
    return [Math.floor(since / 1000), (since % 1000) * 1e6];
  };
  performance.now = uptime;
  process.uptime = (): number => uptime() / 1000;
  process.hrtime = Object.assign(hrtime, { bigint: (): bigint => BigInt(uptime()) * 1_000_000n });
  installChance(() => clock.random.next());
}
