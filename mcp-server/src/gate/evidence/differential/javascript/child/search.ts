import type { Findings, Job } from '../job.ts';
import type { Program } from '../program.ts';
import type { Arena, Trial } from './arena.ts';
import { Histories } from './histories.ts';
import { Inquiry } from './inquiry.ts';
import { judge } from './judge.ts';
import { Kinds } from './kinds.ts';
import { Random } from './random.ts';
import { sequelsIn, settablesIn } from './sequels.ts';
import { shrink } from './shrink.ts';
import { sweeps } from './sweep.ts';
import { ProgramVarier, type Specimen } from './vary-program.ts';

const SEED = 20_240_229;
/** In units of work: an input that is worth making smaller, and what may be spent on that. */
const COSTLY = 2;
const TRIMMING = 600;
const REPEATING = 0.5;

/** Varies a set of seeds, led by coverage, until the two sides differ or the work is spent. */
export class Search {
  private readonly random = new Random(SEED);
  private readonly kinds: Kinds;
  private readonly varier: ProgramVarier;
  private readonly features = new Set<number>();
  /** Inputs that reach the change and are like the tests' own; that reach it with stranger values; the rest. */
  private readonly pools: [Specimen[], Specimen[], Specimen[]] = [[], [], []];
  private readonly inquiry: Inquiry;
  private readonly tried = new Set<string>();
  /** Usual inputs that wait for a sweep: the tests' own, and each that was first to show some outcome. */
  private readonly unswept: Specimen[] = [];
  private readonly outcomes = new Set<number>();

  constructor(
    private readonly arena: Arena,
    private readonly job: Job,
    private readonly seeds: Program[],
    private readonly findings: Findings,
  ) {
    this.kinds = new Kinds(seeds, job.literals);
    this.inquiry = new Inquiry(arena, (trial) => judge(trial, this.kinds, job), findings);
    this.varier = new ProgramVarier(job, seeds, this.kinds, this.random);
  }

  get reachesChange(): boolean {
    return this.pools[0].length + this.pools[1].length > 0;
  }

  async replay(programs: Program[]): Promise<void> {
    for (const program of programs) if (!this.findings.witness) await this.consider(program, true);
  }

  /** A change to a large input seldom lands where it matters, so each changed site gets a small one that reaches it. */
  async trim(): Promise<void> {
    const { arena } = this;
    const limit = arena.work + TRIMMING;
    const usual = this.pools[0];
    for (const site of new Set(usual.flatMap(({ sites }) => sites))) {
      const [cheapest] = usual.filter(({ sites }) => sites.includes(site)).sort((a, b) => a.cost - b.cost);
      if (!cheapest || cheapest.cost < COSTLY || this.findings.witness) continue;
      const small = await shrink(cheapest.program, async (smaller) => {
        const trial =
          arena.work < limit && this.kinds.strangers(smaller).length === 0 && (await arena.try(smaller));
        return !!trial && !trial.before.run.crash && this.changedSites(trial).includes(site);
      });
      if (small !== cheapest.program) await this.consider(small, true);
    }
  }

  private changedSites({ before, after }: Trial): number[] {
    return [...before.trace.seen.keys(), ...after.trace.seen.keys()].filter((site) => this.job.focus[site]);
  }

  /** Spends up to `work` on each kind of single change to the new inputs that reach the change. */
  async sweep(work: number): Promise<void> {
    const fresh = this.unswept.splice(0).sort((a, b) => a.cost - b.cost);
    const ceiling = Math.max(COSTLY, fresh[0]?.cost ?? 0) * 4;
    const cheap = fresh.filter(({ cost }) => cost <= ceiling);
    for (const variations of sweeps(cheap, this.kinds, this.job)) {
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

  /** Spends up to `work` on histories of the objects that reach the change. They can refute, but close no gap. */
  async exercise(work: number): Promise<void> {
    const { arena, findings, kinds, job } = this;
    const histories = new Histories(this.seeds, this.pools[0], this.random);
    // Its own, since the search may have used up the inquiries that one allows.
    const inquiry = new Inquiry(arena, (trial) => judge(trial, kinds, job), findings);
    const limit = arena.work + work;
    while (histories.hasSubjects && arena.work < limit && !findings.witness) {
      const trial = await arena.try(histories.next());
      const ruling = trial ? judge(trial, kinds, job) : 'void';
      if (!trial) arena.work += REPEATING;
      else if (ruling === 'same') findings.inputs++;
      else if (ruling !== 'void') await inquiry.inquire(trial.program, ruling);
    }
  }

  private async consider(program: Program, isSeed: boolean): Promise<void> {
    const { findings, arena } = this;
    const text = JSON.stringify(program);
    if (this.tried.has(text) && !isSeed) {
      // Or a search with nothing new to try would never end.
      arena.work += REPEATING;
      return;
    }
    this.tried.add(text);
    const workBefore = arena.work;
    const trial = await arena.try(program);
    if (!trial) return;
    const ruling = judge(trial, this.kinds, this.job);
    if (ruling === 'void') this.noteObstacle(trial, isSeed);
    else if (ruling !== 'same') await this.inquiry.inquire(program, ruling);
    else {
      findings.inputs++;
      // To crash alike half way through a statement shows nothing of the rest of it.
      for (const { trace } of trial.before.run.crash ? [] : [trial.before, trial.after])
        for (const [site, bits] of trace.seen) findings.seen[site] = (findings.seen[site] ?? 0) | bits;
      this.keepIfNew(trial, isSeed, arena.work - workBefore);
    }
  }

  private noteObstacle(trial: Trial, isSeed: boolean): void {
    const { findings } = this;
    const { before, after } = trial;
    const why = before.run.obstacle ?? after.run.obstacle;
    findings.obstacle ??= why;
    if (!why || !before.run.stopped) return;
    if (isSeed) findings.seedObstacle ??= why;
    for (const site of this.changedSites(trial)) findings.stops[site] ??= why;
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
    const specimen = {
      program,
      cost,
      timed: before.timed,
      sites: this.changedSites(trial),
      sequels: sequelsIn(trial),
      settables: settablesIn(trial),
      compared: [...before.trace.compared, ...after.trace.compared],
    };
    this.pools[pool].push(specimen);
    if (pool > 0) return;
    const shown = this.outcomes.size;
    for (const [site, bits] of [...before.trace.seen, ...after.trace.seen])
      this.outcomes.add(site * 8 + bits);
    if (isSeed || this.outcomes.size > shown) this.unswept.push(specimen);
  }
}
