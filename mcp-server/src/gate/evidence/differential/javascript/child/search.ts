import type { Findings, Job } from '../job.ts';
import { joined, type Program } from '../program.ts';
import type { Arena, Trial } from './arena.ts';
import { firstDifference, judge, RULINGS, type Ruling } from './judge.ts';
import { Kinds } from './kinds.ts';
import { Random } from './random.ts';
import { sequelsIn } from './sequels.ts';
import { shrink } from './shrink.ts';
import { differenceOf } from './spell.ts';
import { ProgramVarier, type Specimen } from './vary-program.ts';

const SEED = 20_240_229;
/** Differences that are looked into without turning out to be witnesses. */
const MOST_INQUIRIES = 6;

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
    this.kinds = new Kinds(seeds);
    this.varier = new ProgramVarier(job, seeds, this.kinds, this.random);
  }

  get reachesChange(): boolean {
    return this.pools[0].length + this.pools[1].length > 0;
  }

  async replay(programs: Program[]): Promise<void> {
    for (const program of programs) if (!this.findings.witness) await this.consider(program, true);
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
    if (ruling === 'void') findings.obstacle ??= trial.before.run.obstacle ?? trial.after.run.obstacle;
    else if (ruling !== 'same') await this.inquire(program, ruling);
    else {
      findings.inputs++;
      for (const { trace } of [trial.before, trial.after])
        for (const [site, bits] of trace.seen) findings.seen[site] = (findings.seen[site] ?? 0) | bits;
      this.keepIfNew(trial, isSeed, arena.work - workBefore);
    }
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
    if ((await this.rulingOn(program, true)) < rank || !(await this.repeated(program))) return;
    const smallest = await shrink(program, async (smaller) => {
      const other = await this.rulingOn(smaller, first === 'witness');
      rank = Math.max(rank, other);
      return other === rank;
    });
    const trial = await this.repeated(smallest);
    const ruling = trial && judge(trial, this.kinds, this.job);
    if (trial && (ruling === 'witness' || ruling === 'doubt')) this.findings[ruling] ??= differenceOf(trial);
  }

  /** `undefined` where a side disagrees with itself. */
  private async repeated(program: Program): Promise<Trial | undefined> {
    const [first, second] = [await this.arena.try(program, true), await this.arena.try(program, true)];
    if (!first || !second) return undefined;
    const sides = ['before', 'after'] as const;
    if (sides.every((side) => firstDifference(first[side].run.events, second[side].run.events) < 0))
      return first;
    this.findings.obstacle ??= 'it does not give the same result twice';
    return undefined;
  }
}
