import { readFileSync, writeSync } from 'node:fs';
import { IN_NEW_CODE, type Job, TRACER } from '../job.ts';
import type { Program, Step } from '../program.ts';
import { clock, installClock, resetClock } from './clock.ts';
import { watchErrors } from './crashes.ts';
import type { Internals } from './describe.ts';
import { undoPollution } from './pollution.ts';
import { Run } from './run.ts';
import { confine } from './sandbox.ts';
import { Side } from './side.ts';
import { hideSourceText, unsharedClasses } from './source-text.ts';
import { FUEL, type Trace, Tracer } from './tracer.ts';

export const ENDLESS = 'did not end';

// Taken before the sandbox replaces it.
const write: typeof writeSync = writeSync;

/** The pipe may be full for a moment. */
export function tellParent(line: string): void {
  let rest = Buffer.from(`${line}\n`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(write(1, rest));
    } catch (error) {
      if (Object(error).code !== 'EAGAIN') throw error;
    }
  }
}

function textOf({ target, args }: Step): string {
  return JSON.stringify([target.path.at(-1), args]);
}

export interface Outcome {
  run: Run;
  trace: Trace;
  timed: boolean;
}

export interface Trial {
  program: Program;
  before: Outcome;
  after: Outcome;
}

/** Runs programs on both sides, confined and on a clock of its own. */
export class Arena {
  readonly sides: { before: Side; after: Side };
  /** Outcomes seen while modules loaded, by site. */
  readonly onLoad = new Map<number, number>();
  /** A measure of the work done so far that does not depend on the machine. An ordinary input is about 1. */
  work = 0;
  private readonly tracer: Tracer;
  private readonly internals: Internals;
  private current: Run | undefined;
  private trials = 0;
  private readonly deadly: string[] = [];
  /** The sides have differed, so what their modules keep may differ too. */
  private diverged = false;

  constructor(private readonly job: Job) {
    const [before, after] = [
      readFileSync(job.bundles.before, 'utf8'),
      readFileSync(job.bundles.after, 'utf8'),
    ];
    this.sides = { before: new Side(before), after: new Side(after) };
    this.tracer = new Tracer(job.focus);
    this.internals = { members: new Set(job.hidden), classes: unsharedClasses(before, after) };
    Reflect.set(globalThis, TRACER, this.tracer);
    installClock();
    watchErrors();
    hideSourceText();
    const note = (event: string): void => this.current?.note(event);
    clock.onUnref = (): void => note('let a timer go unreferenced');
    confine({ note, forbid: (...attempt) => this.forbid(...attempt) });
    process.on('unhandledRejection', (error) => this.current?.failed('left unhandled', error));
    process.on('uncaughtException', (error) => this.current?.failed('left uncaught', error));
  }

  private forbid(what: string, name: string, args: unknown[]): never {
    this.current?.stop(what, name, args);
    throw new Error(`Not allowed to ${what}.`);
  }

  /** `undefined` for a trial that ended an earlier child. */
  async try(program: Program, fresh: boolean = false, world: number = 0): Promise<Trial | undefined> {
    if (this.job.fatal.includes(++this.trials)) this.deadly.push(...program.slice(-1).map(textOf));
    if (this.deadly.length > 0 && program.some((step) => this.deadly.includes(textOf(step))))
      return undefined;
    tellParent(String(this.trials));
    const before = await this.runOn(this.sides.before, program, fresh || this.diverged, world);
    tellParent(`${this.trials} ${IN_NEW_CODE}`);
    const after = await this.runOn(this.sides.after, program, fresh || this.diverged, world);
    this.diverged = world > 0 || String(before.run.events) !== String(after.run.events);
    return { program, before, after };
  }

  private async runOn(side: Side, program: Program, fresh: boolean, world: number): Promise<Outcome> {
    const run = new Run(side, this.internals);
    this.current = run;
    side.begin(fresh);
    resetClock(world);
    this.tracer.start();
    run.load(program);
    for (const [site, bits] of this.tracer.trace.seen)
      this.onLoad.set(site, (this.onLoad.get(site) ?? 0) | bits);
    this.tracer.start();
    await run.perform(program);
    const { trace } = this.tracer;
    // What is described later must not spend this run's fuel.
    this.tracer.start();
    for (const name of undoPollution()) run.events.push(`set ${name}`);
    if (trace.spent > FUEL) run.events.splice(0, run.events.length, ENDLESS);
    const told = run.events.reduce((sum, { length }) => sum + length + 40, 0);
    this.work += 0.35 + trace.spent / 1500 + told / 3000 + run.describer.given.size / 60;
    return { run, trace, timed: clock.used };
  }
}
