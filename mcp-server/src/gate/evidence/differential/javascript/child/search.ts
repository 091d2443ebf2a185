import type { Findings, Job } from '../job.ts';
import { joined, type Program } from '../program.ts';
import type { Arena, Trial } from './arena.ts';
import { firstDifference, judge, RULINGS, type Ruling } from './judge.ts';
import { Kinds } from './kinds.ts';
import { Random } from './random.ts';
import { sequelsIn } from './sequels.ts';
import { shrink } from './shrink.ts';
import { differenceOf } from './spell.ts';
import { sweeps } from './sweep.ts';
import { ProgramVarier, type Specimen } from './vary-program.ts';

const SEED = 20_240_229;
/** Differences that are looked into without turning out to be witnesses. */
const MOST_INQUIRIES = 6;
/** Other dates and other luck, on which a witness must hold too. */
const OTHER_WORLDS = 10;
const SIDES = ['before', 'after'] as const;
const UNSTEADY = 'it does not give the same result twice';

/** Varies a set of seeds, led by coverage, until the two sides differ or the work is spent. */
export class Search {
  private readonly random = new Random(SEED);
  private readonly kinds: Kinds;
  private readonly varier: ProgramVarier;
  private readonly features = new Set<number>();
  /** Inputs that reach the change and are like the tests' own; that reach it with stranger values; the rest. */
  private readonly pools: [Specimen[], Specimen[], Specimen[]] = [[], [], []];
  private readonly inquiries = { noise: 0, doubt: 0, witness: 0 };

  constructor(
    private readonly arena: Arena,
    private readonly job: Job,
    seeds: Program[],
    private readonly findings: Findings,
  ) {
    this.kinds = new Kinds(seeds, job.literals);
    this.varier = new ProgramVarier(job, seeds, this.kinds, this.random);
  }

  get reachesChange(): boolean {
    return this.pools[0].length + this.pools[1].length > 0;
  }

  async replay(programs: Program[]): Promise<void> {
    for (const program of programs) if (!this.findings.witness) await this.consider(program, true);
  }

  /** Spends up to `work` on each kind of single change to the inputs that reach the change. */
  async sweep(work: number): Promise<void> {
    const programs = this.pools[0].toSorted((a, b) => a.cost - b.cost).map(({ program }) => program);
    for (const variations of sweeps(programs, this.kinds, this.job)) {
      const limit = this.arena.work + work;
      while (variations.length > 0 && this.arena.work < limit && !this.findings.witness) {
        const [variation] = variations.splice(this.random.below(variations.length), 1);
        if (variation) await this.consider(variation(), false);
      }
    }
  }

  async explore(work: number): Promise<void> {
    const [usual, strange, rest] = this.pools;
    const limit = this.arena.work + work;
    while (this.arena.work < limit && !this.findings.witness && this.pools.some(({ length }) => length > 0)) {
      const pool = this.random.pick([usual, usual, usual, usual, usual, usual, strange, rest]);
      const [one, other] = [0, 1].map(() => this.random.pick(pool, usual, strange, rest)) as [
        Specimen,
        Specimen,
      ];
      await this.consider(this.varier.vary(other.cost < one.cost ? other : one), false);
    }
  }

  private async consider(program: Program, isSeed: boolean): Promise<void> {
    const { findings, arena } = this;
    const workBefore = arena.work;
    const trial = await arena.try(program);
    if (!trial) return;
    const ruling = judge(trial, this.kinds, this.job);
    if (ruling === 'void') this.noteObstacle(trial, isSeed);
    else if (ruling !== 'same') await this.inquire(program, ruling);
    else {
      findings.inputs++;
      // To crash alike half way through a statement shows nothing of the rest of it.
      for (const { trace } of trial.before.run.crashed ? [] : [trial.before, trial.after])
        for (const [site, bits] of trace.seen) findings.seen[site] = (findings.seen[site] ?? 0) | bits;
      this.keepIfNew(trial, isSeed, arena.work - workBefore);
    }
  }

  private noteObstacle(trial: Trial, isSeed: boolean): void {
    const { findings, job } = this;
    const { before, after } = trial;
    const why = before.run.obstacle ?? after.run.obstacle;
    findings.obstacle ??= why;
    if (!why || !before.run.stopped) return;
    if (isSeed) findings.seedObstacle ??= why;
    for (const { trace } of [before, after])
      for (const site of trace.seen.keys()) if (job.focus[site]) findings.stops[site] ??= why;
    // What it would do is compared, so its variations are worth trying.
    this.keepIfNew(trial, isSeed, 1);
  }

  private keepIfNew(trial: Trial, isSeed: boolean, cost: number): void {
    const { program, before, after } = trial;
    const reaches = before.trace.focus !== undefined || after.trace.focus !== undefined;
    const pool = !reaches ? 2 : !isSeed && this.kinds.strangers(program).length > 0 ? 1 : 0;
    const known = this.features.size;
    for (const { trace } of [before, after])
      for (const feature of trace.features) this.features.add(feature * 3 + pool);
    if (known === this.features.size && !(isSeed && (reaches || this.pools[2].length === 0))) return;
    this.pools[pool].push({
      program,
      cost,
      sequels: sequelsIn(trial),
      compared: [...before.trace.compared, ...after.trace.compared],
    });
  }

  private async rulingOn(program: Program, fresh: boolean): Promise<number> {
    const trial = await this.arena.try(program, fresh);
    return RULINGS.indexOf(trial ? judge(trial, this.kinds, this.job) : 'void');
  }

  /** Shrinks a difference, which may rid it of its strange values, and believes it if it repeats on fresh state. */
  private async inquire(found: Program, first: Exclude<Ruling, 'same' | 'void'>): Promise<void> {
    if (++this.inquiries[first] > (first === 'witness' ? MOST_INQUIRIES * 5 : MOST_INQUIRIES)) return;
    let rank = RULINGS.indexOf(first);
    // It may have needed state that an earlier run left.
    const program = (await this.rulingOn(found, true)) >= rank ? found : joined(found, found);
    if ((await this.rulingOn(program, true)) < rank || !(await this.repeated(program))) {
      if (first !== 'noise') this.findings.unsteady ??= UNSTEADY;
      return;
    }
    const smallest = await shrink(program, async (smaller) => {
      const other = await this.rulingOn(smaller, first === 'witness');
      rank = Math.max(rank, other);
      return other === rank;
    });
    const trial = await this.repeated(smallest);
    const ruling = trial && judge(trial, this.kinds, this.job);
    if (!trial || (ruling !== 'witness' && ruling !== 'doubt')) {
      if (first !== 'noise') this.findings.unsteady ??= UNSTEADY;
    } else if (ruling === 'witness' && (await this.holdsInAnyWorld(trial)))
      this.findings.witness = differenceOf(trial);
    else this.findings.doubt ??= differenceOf(trial);
  }

  /** Whether each side does the same where they part, whatever the date and the luck. */
  private async holdsInAnyWorld(trial: Trial): Promise<boolean> {
    const at = firstDifference(trial.before.run.events, trial.after.run.events);
    for (let world = 1; world <= OTHER_WORLDS; world++) {
      const other = await this.arena.try(trial.program, true, world);
      if (SIDES.some((side) => other?.[side].run.events[at] !== trial[side].run.events[at])) return false;
    }
    return true;
  }

  /** `undefined` where a side disagrees with itself. */
  private async repeated(program: Program): Promise<Trial | undefined> {
    const [first, second] = [await this.arena.try(program, true), await this.arena.try(program, true)];
    if (!first || !second) return undefined;
    const isSteady = SIDES.every(
      (side) => firstDifference(first[side].run.events, second[side].run.events) < 0,
    );
    return isSteady ? first : undefined;
  }
}
