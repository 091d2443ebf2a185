import { types } from 'node:util';
import { AWAITED, type Program, type Reference, referencesOf, type Step, SYMBOLS } from '../program.ts';
import { Builder, type Scene } from './build.ts';
import { clock, passTime } from './clock.ts';
import { isCrash } from './crashes.ts';
import { Describer, type Internals } from './describe.ts';
import { drain, isIterator } from './iterators.ts';
import type { Side } from './side.ts';

const MOST_EVENTS = 1500;

type Members = Record<string | symbol, unknown>;

/** A step names something that this side does not have. */
class Missing extends Error {}

/** One program on one side. */
export class Run implements Scene {
  /** All that a caller could observe, in order. */
  readonly events: string[] = [];
  readonly results: unknown[] = [];
  readonly describer: Describer;
  readonly builder: Builder = new Builder(this);
  /** What the engine threw, rather than the code. */
  crash?: Error;
  /** Why this run shows nothing. */
  obstacle?: string;
  /** The obstacle is something that it may not do here. Its events end with that. */
  stopped = false;
  /** Promises that it returned and never settled. */
  unsettled = 0;
  /** How the promises of overlapping calls settled in this turn. Which is first depends on a count of `await`s. */
  private readonly settlements: string[] = [];
  private program: Program = [];
  private next = 0;
  /** Callbacks called since the last step began. */
  private callbacks = 0;
  private readonly awaited = new Map<unknown, unknown>();
  private readonly passed: [name: string, value: unknown, was: string][] = [];

  constructor(
    private readonly side: Side,
    internals: Internals,
  ) {
    this.describer = new Describer(internals);
  }

  readonly note = (event: string): void => {
    if (!this.stopped && this.events.length < MOST_EVENTS)
      this.events.push(clock.now > 0 ? `${event} after ${clock.now} ms` : event);
  };

  stop(what: string, name: string, args: unknown[]): void {
    this.note(`would ${what}: ${name}(${args.map((arg) => this.describer.describe(arg, true)).join(', ')})`);
    this.stopped ||= !this.obstacle;
    this.obstacle ??= `it would ${what}`;
  }

  failed(verb: string, error: unknown, note: (event: string) => void = this.note): void {
    if (isCrash(error)) this.crash ??= error;
    if (error instanceof RangeError && /^Maximum call stack/.test(error.message))
      this.obstacle ??= 'it overflows the stack';
    note(`${verb} ${this.describer.describe(error)}`);
  }

  resolve({ from, path }: Reference): unknown {
    if (typeof from === 'number' && !(from in this.results)) throw new Missing();
    let value = typeof from === 'number' ? this.results[from] : this.side.load(from);
    for (const [at, key] of path.entries()) {
      if (value === undefined || value === null) throw new Missing();
      const isWhole =
        at === 0 && key === 'default' && typeof from === 'string' && !(value as Members).__esModule;
      if (!isWhole)
        value = key === AWAITED ? this.awaited.get(value) : (value as Members)[SYMBOLS.get(key) ?? key];
    }
    return value;
  }

  load(program: Program): void {
    try {
      for (const { from } of program.flatMap(referencesOf))
        if (typeof from === 'string') this.side.load(from);
    } catch (error) {
      this.obstacle ??= `it cannot be loaded apart from its tests: ${String(error).split('\n')[0]}`;
    }
  }

  async perform(program: Program): Promise<void> {
    this.program = program;
    while (this.next < program.length && !this.obstacle) {
      this.take();
      const { hurries, pause } = program[this.next] ?? { hurries: true };
      if (pause || !hurries) await this.wait(pause);
    }
    await this.wait();
    if (this.stopped) return;
    for (const [name, value, was] of this.passed) {
      const now = this.describer.describe(value, true);
      if (now !== was) this.events.push(`changed ${name} to ${now}`);
    }
    // A later step may have changed what an earlier one returned.
    for (const [at, result] of this.results.slice(0, -1).entries())
      if (typeof result === 'object')
        this.events.push(`left step ${at + 1}'s result as ${this.describer.describe(result, true)}`);
  }

  private wait(pause?: number): Promise<void> {
    return passTime(
      pause,
      (run) => {
        try {
          run();
        } catch (error) {
          this.failed('threw from a timer', error);
        }
      },
      () => this.settlements.splice(0).sort().forEach(this.note),
    );
  }

  readonly reenter = (): void => {
    const { reenters, skips = 0 } = this.program[this.next] ?? {};
    if (reenters && this.callbacks++ >= skips) this.take();
  };

  private take(): void {
    const at = this.next++;
    this.callbacks = 0;
    const [step, label] = [this.program[at] as Step, this.program.length > 1 ? `step ${at + 1} ` : ''];
    try {
      const result = this.act(step, label);
      this.results[at] = result;
      this.observe(result, label, SYMBOLS.has(step.target.path.at(-1) ?? ''));
    } catch (error) {
      if (!(error instanceof Missing)) this.failed(`${label}threw`, error);
      else if (typeof step.target.from === 'string') this.obstacle ??= 'the two sides do not both export it';
      else this.events.push(`${label}${SKIPPED}`);
    }
  }

  private act({ does, target, args, asMethod }: Step, label: string): unknown {
    const values = args.map((arg, at) => {
      const name = `${label}argument ${at + 1}`;
      const value = this.builder.build(arg, name);
      if (this.describer.given.has(value as object))
        this.passed.push([name, value, this.describer.describe(value, true)]);
      return value;
    });
    const key = target.path.at(-1);
    const receiver =
      key && key !== AWAITED
        ? this.resolve({ ...target, path: target.path.slice(0, -1) })
        : asMethod
          ? this.builder.build({ is: 'object', entries: [] }, 'this')
          : undefined;
    if (does === 'set') return Reflect.set(Object(receiver), key ?? '', values[0]);
    const member = this.resolve(target);
    if (does === 'get') return member;
    if (typeof member !== 'function') throw new Missing();
    // A module's inner function may be called `toString`, and not be exported.
    if (typeof target.from === 'string' && key === 'toString' && member === Function.prototype.toString)
      throw new Missing();
    if (does === 'instanceof') return values[0] instanceof member;
    return does === 'new' ? Reflect.construct(member, values) : Reflect.apply(member, receiver, values);
  }

  private observe(result: unknown, label: string, iterates: boolean): void {
    const say = (verb: string, value: unknown): void =>
      this.note(`${label}${verb} ${this.describer.describe(value)}`);
    if (iterates || isIterator(result)) {
      this.follow(drain(result as AsyncIterator<unknown>, say), label);
      return;
    }
    say('returned', result);
    if (types.isPromise(result)) this.follow(result, label);
  }

  private follow(promise: Promise<unknown>, label: string): void {
    this.unsettled++;
    const settle = (event: string): void => {
      if (--this.unsettled > 0 || this.settlements.length > 0) this.settlements.push(event);
      else this.note(event);
    };
    promise.then(
      (value) => {
        this.awaited.set(promise, value);
        settle(`${label}resolved to ${this.describer.describe(value)}`);
      },
      (error) => this.failed(`${label}rejected with`, error, settle),
    );
  }
}

export const SKIPPED = 'had nothing to call';
