import { applyEdits } from '../../../system/text-edits.ts';
import { count } from '../../../system/wording.ts';
import type { Bench, TestRun } from '../bench.ts';
import type { CodeChange } from '../changed-code.ts';
import type { FunctionEvidence } from '../evidence.ts';
import type { Plan } from './plan.ts';
import type { Probe } from './probe.ts';
import type { SideName, Sides } from './sides.ts';
import { rootOf, type Syntax } from './syntax.ts';

/** Where old and new take the same paths, this many show that the tests look at them. */
const ENOUGH_PROBES = 2;
const MOST_BROKEN = 3;
/** A rewrite that needs more is too large to pin by probes. */
const MOST_PROBES = 16;
/** For one attempt. */
const MOST_RUNS = 48;

export type Finding = Pick<FunctionEvidence, 'level' | 'how' | 'gaps'>;

export interface Tally {
  caught: number;
  total: number;
}

export function unknown(how: string): Finding {
  return { level: 'unknown', how };
}

/** Runs the tests on probes, each at most once. */
export class Prober {
  private readonly results: Map<string, TestRun['result']> = new Map();
  /** Each node whose probe was noticed, and all that hold it. */
  private readonly noticed: Set<Syntax> = new Set();

  constructor(
    private readonly bench: Bench,
    private readonly changes: CodeChange[],
    private readonly sides: Sides,
    private readonly tally: Tally,
  ) {}

  /** `weak` if the tests run the function that `crash` is for, and else why not. */
  async ifRun(crash: Probe | undefined, weak: Finding): Promise<Finding> {
    const result = crash ? await this.run('after', crash) : 'broken';
    if (result === 'passed')
      return { level: 'unseen', how: 'every test passes when it is made to fail at once' };
    return result === 'failed' ? weak : unknown(this.whyBroken());
  }

  async carryOut(plan: Plan, crash: Probe | undefined): Promise<Finding> {
    if (plan.kind === 'slip') return this.ifRun(crash, unnoticedChange(plan.why));
    const probes = plan.probes.map((probe): [SideName, Probe] => ['after', probe]);
    if (plan.kind === 'rewrite')
      probes.push(...plan.oldProbes.map((probe): [SideName, Probe] => ['before', probe]));
    const enough = plan.kind === 'same' ? ENOUGH_PROBES : MOST_PROBES;
    let [caught, broken] = [0, 0];
    for (const [side, probe] of probes) {
      if (probe.isLastResort && this.wasNoticedIn(probe.node)) continue;
      if (caught === enough || broken === MOST_BROKEN) {
        if (plan.kind === 'same') break;
        return unknown(broken === MOST_BROKEN ? this.whyBroken() : 'it is too large a rewrite to probe');
      }
      if (side === 'before' && (await this.run(side)) !== 'passed')
        return unknown('the old code does not pass the tests as they are now');
      const result = await this.run(side, probe, true);
      if (result === 'failed') caught++;
      else if (result === 'broken') broken++;
      else return caught > 0 ? unnoticed(side, probe) : this.ifRun(crash, unnoticed(side, probe));
    }
    return this.conclude(plan, caught, crash);
  }

  /** For a plan in which no probe went unnoticed. */
  private async conclude(plan: Plan, caught: number, crash: Probe | undefined): Promise<Finding> {
    const noticed = `the tests noticed ${count(caught, 'probe')}`;
    if (plan.kind === 'rewrite')
      return caught > 0 ? { level: 'pinned', how: noticed } : this.ifRun(crash, unknown('no probe fits it'));
    const how = `old and new take the same paths, and ${caught > 0 ? noticed : 'the tests notice when it fails'}`;
    return caught > 0 ? { level: 'pinned', how } : this.ifRun(crash, { level: 'pinned', how });
  }

  wasNoticedIn(node: Syntax): boolean {
    return this.noticed.has(node);
  }

  private whyBroken(): string {
    return this.results.size >= MOST_RUNS
      ? `probing stopped after ${MOST_RUNS} runs of the tests`
      : 'its probes do not build, or fail something that is no test';
  }

  /** What to write over the copy for a side with a probe in it, and the name under which its result is kept. */
  private variant(side: SideName, probe?: Probe): { name: string; files: Map<string, string | undefined> } {
    const root = probe && rootOf(probe.node);
    const files = new Map<string, string | undefined>();
    let name: string = side;
    for (const { path, oldText, newText } of this.changes) {
      const text = side === 'before' ? oldText : newText;
      const isProbed = probe && this.sides[side].roots.get(path) === root;
      if (isProbed) name = JSON.stringify([side, path, probe.edit]);
      if (isProbed || side === 'before')
        files.set(path, isProbed ? applyEdits(text ?? '', [probe.edit]) : text);
    }
    return { name, files };
  }

  private async run(side: SideName, probe?: Probe, counts = false): Promise<TestRun['result']> {
    const { name, files } = this.variant(side, probe);
    const known = this.results.get(name);
    if (known || this.results.size >= MOST_RUNS) return known ?? 'broken';
    const { result } = await this.bench.withFiles(files, () => this.bench.runTests());
    this.results.set(name, result);
    for (let node = probe?.node; node && result === 'failed'; node = node.parent) this.noticed.add(node);
    if (counts && result !== 'broken') this.tally.total++;
    if (counts && result === 'failed') this.tally.caught++;
    return result;
  }
}

export function unnoticedChange(why: string): Finding {
  return {
    level: 'run',
    how: `${why}, which is no known equivalence, and the tests pass either way`,
    gaps: [why],
  };
}

function unnoticed(side: SideName, { node, what }: Probe): Finding {
  const gap = `${side === 'before' ? 'old line' : 'line'} ${node.line}: ${what}`;
  return { level: 'run', how: `no test noticed a probe on ${gap}`, gaps: [gap] };
}
