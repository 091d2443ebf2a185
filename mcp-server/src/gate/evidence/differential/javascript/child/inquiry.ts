import type { Findings } from '../job.ts';
import { joined, type Program } from '../program.ts';
import type { Arena, Trial } from './arena.ts';
import { firstDifference, RULINGS, type Ruling } from './judge.ts';
import { shrink } from './shrink.ts';
import { differenceOf } from './spell.ts';

/** Differences that are looked into without turning out to be witnesses. */
const MOST_INQUIRIES = 6;
/** Other dates and other luck, on which a witness must hold too. */
const OTHER_WORLDS = 10;
const SIDES = ['before', 'after'] as const;
const UNSTEADY = 'it does not give the same result twice';

/** Decides whether a difference is to be believed, and notes it in the findings. */
export class Inquiry {
  private readonly inquiries = { noise: 0, doubt: 0, witness: 0 };

  constructor(
    private readonly arena: Arena,
    private readonly judge: (trial: Trial) => Ruling,
    private readonly findings: Findings,
  ) {}

  private async rulingOn(program: Program, fresh: boolean): Promise<number> {
    const trial = await this.arena.try(program, fresh);
    return RULINGS.indexOf(trial ? this.judge(trial) : 'void');
  }

  /** Shrinks a difference, which may rid it of its strange values, and believes it if it repeats on fresh state. */
  async inquire(found: Program, first: Exclude<Ruling, 'same' | 'void'>): Promise<void> {
    if (first === 'doubt' && this.findings.doubt) return;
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
    const ruling = trial && this.judge(trial);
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
