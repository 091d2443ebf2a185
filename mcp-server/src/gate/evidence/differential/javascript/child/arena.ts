import { writeSync } from 'node:fs';
import { type Job, TRACER } from '../job.ts';
import type { Program } from '../program.ts';
import { clock, installClock, resetClock } from './clock.ts';
import { undoPollution } from './pollution.ts';
import { Run } from './run.ts';
import { confine } from './sandbox.ts';
import { Side } from './side.ts';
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

export interface Outcome {
  run: Run;
  trace: Trace;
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
  private readonly hidden: Set<string>;
  private current: Run | undefined;
  private trials = 0;

  constructor(private readonly job: Job) {
    this.sides = { before: new Side(job.bundles.before), after: new Side(job.bundles.after) };
    this.tracer = new Tracer(job.focus);
    this.hidden = new Set(job.hidden);
    Reflect.set(globalThis, TRACER, this.tracer);
    installClock();
    const note = (event: string): void => this.current?.note(event);
    clock.onUnref = (): void => note('let a timer go unreferenced');
    confine({ note, forbid: (what) => this.forbid(what) });
    process.on('unhandledRejection', (error) => this.current?.failed('left unhandled', error));
    process.on('uncaughtException', (error) => this.current?.failed('left uncaught', error));
  }

  private forbid(what: string): never {
    if (this.current) this.current.obstacle ??= `it would ${what}`;
    throw new Error(`Not allowed to ${what}.`);
  }

  /** `undefined` for a trial that ended an earlier child. */
  async try(program: Program, fresh: boolean = false): Promise<Trial | undefined> {
    if (this.job.fatal.includes(++this.trials)) return undefined;
    tellParent(String(this.trials));
    const before = await this.runOn(this.sides.before, program, fresh);
    return { program, before, after: await this.runOn(this.sides.after, program, fresh) };
  }

  private async runOn(side: Side, program: Program, fresh: boolean): Promise<Outcome> {
    const run = new Run(side, this.hidden);
    this.current = run;
    side.begin(fresh);
    resetClock();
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
    return { run, trace };
  }
}
