import type { Job } from '../job.ts';
import {
  childrenOf,
  joined,
  mapChildren,
  numberValue,
  type Program,
  type Reference,
  referencesOf,
  type Step,
  UNDEFINED,
  type Value,
  withoutStep,
} from '../program.ts';
import { calleeOf, type Kinds, kindOf, placeOfArgument } from './kinds.ts';
import type { Random } from './random.ts';
import { reorderings } from './reorder.ts';
import { Varier } from './vary-value.ts';

const LONGEST_PROGRAM = 14;

/** An input that is kept to be varied, and what its run showed. */
export interface Specimen {
  program: Program;
  cost: number;
  /** It read the clock or set a timer. */
  timed: boolean;
  /** The changed sites that it reaches. */
  sites: number[];
  /** What could be done next with its results. */
  sequels: Pick<Step, 'does' | 'target' | 'asMethod'>[];
  /** The members of its results that can be assigned. One that is vacant waits for a callback. */
  settables: { target: Reference; isVacant: boolean }[];
  /** Operands of the changed comparisons. */
  compared: [unknown, unknown][];
}

function stringsIn(value: Value): string[] {
  if (typeof value === 'string') return [value, ...(value.match(/\w+/g) ?? []).slice(0, 4)];
  const keys = typeof value === 'object' && value?.is === 'object' ? value.entries.map(([key]) => key) : [];
  return [...keys, ...childrenOf(value).slice(0, 8).flatMap(stringsIn)];
}

/** Puts `to` where the input has `from`, as a value or as a length. */
function steered(value: Value, from: unknown, to: unknown): Value {
  if (value === from && typeof to === 'number') return numberValue(to);
  if (typeof value === 'string' && typeof from === 'string' && typeof to === 'string' && from)
    return value.replace(from, () => to);
  if (typeof to === 'number' && to >= 0 && to < 2000) {
    if (typeof value === 'string' && value.length === from)
      return value.padEnd(to, value || 'a').slice(0, to);
    if (typeof value === 'object' && value?.is === 'array' && value.items.length === from)
      return {
        ...value,
        items: Array.from({ length: to }, (_, at) => value.items[at % value.items.length] ?? 1),
      };
  }
  return mapChildren(value, (child) => steered(child, from, to));
}

export class ProgramVarier {
  private readonly values: Varier;
  /** The tests' calls that need no earlier result as an argument, by what they call. */
  private readonly examples = new Map<string, Step[]>();

  constructor(
    job: Job,
    private readonly seeds: Program[],
    private readonly kinds: Kinds,
    private readonly random: Random,
  ) {
    this.values = new Varier(job, kinds, random);
    for (const step of seeds.flat()) {
      if (referencesOf(step).some(({ from }, at) => at > 0 && typeof from === 'number')) continue;
      const others = this.examples.get(calleeOf(step)) ?? [];
      this.examples.set(calleeOf(step), others);
      others.push(step);
    }
  }

  vary(specimen: Specimen): Program {
    const { random } = this;
    this.values.local = specimen.program.flatMap(({ args }) => args.flatMap(stringsIn));
    const reshapes = random.chance(specimen.sequels.length > 0 ? 0.3 : 0.1);
    let program = reshapes ? this.reshaped(specimen) : specimen.program;
    if (specimen.compared.length > 0 && random.chance(0.1))
      return this.towardsBoundary(program, random.pick(specimen.compared));
    for (let changes = random.pick(reshapes ? [0, 0, 1] : [1, 1, 1, 2, 2, 3, 5]); changes > 0; changes--) {
      const open = program.flatMap((step, at) =>
        step.args.length > 0 || this.kinds.arityOf(step) > 0 ? [at] : [],
      );
      const at = random.pick(random.chance(0.3) ? open.slice(-1) : open, [program.length - 1]);
      program = program.with(at, this.withOtherArguments(program[at] as Step));
    }
    return program;
  }

  private towardsBoundary(program: Program, pair: [unknown, unknown]): Program {
    const [from, other] = this.random.chance(0.5) ? pair : [pair[1], pair[0]];
    const to = typeof other === 'number' ? other + this.random.pick([0, 0, 1, -1]) : other;
    const chosen = this.random.below(program.length);
    return program.map((step, at) =>
      at === chosen ? { ...step, args: step.args.map((arg) => steered(arg, from, to)) } : step,
    );
  }

  private withOtherArguments(step: Step): Step {
    const { random, values } = this;
    const { args } = step;
    if (step.does === 'get') return step;
    if (args.length > 0 && random.chance(0.03)) return { ...step, args: args.slice(0, -1) };
    const at = random.below(Math.max(args.length, this.kinds.arityOf(step)) + (random.chance(0.08) ? 1 : 0));
    const place = placeOfArgument(step, at);
    if (at < args.length) return { ...step, args: args.with(at, values.vary(args[at] as Value, place)) };
    return { ...step, args: [...args, ...Array(at - args.length).fill(UNDEFINED), values.fresh(place)] };
  }

  private sequel({ program, sequels }: Specimen): Step {
    const { random } = this;
    const stepOf = (sequel: Specimen['sequels'][number]): Step => ({ ...sequel, args: [] });
    const practised = sequels.filter((sequel) => this.examples.has(calleeOf(stepOf(sequel))));
    const step = stepOf(random.pick(random.chance(0.75) ? practised : sequels, sequels));
    const result: Reference = { is: 'reference', from: random.below(program.length), path: [] };
    if (step.does === 'instanceof')
      return { ...step, args: [random.chance(0.7) ? result : this.values.fresh('')] };
    return { ...step, args: random.pick(this.examples.get(calleeOf(step)), [step]).args };
  }

  private hasCallback(program: Program): boolean {
    return program.some(({ args }) => args.some((arg) => kindOf(arg) === 'spy'));
  }

  private reshaped(specimen: Specimen): Program {
    const { random } = this;
    const { program, sequels } = specimen;
    const at = random.below(program.length);
    const step = program[at] as Step;
    if (program.length >= LONGEST_PROGRAM) return withoutStep(program, at) ?? program;
    if (sequels.length > 0 && random.chance(0.6))
      return [
        ...program,
        { ...this.sequel(specimen), reenters: random.chance(0.1) && this.hasCallback(program) },
      ];
    return random.oneOf(
      () => random.pick(reorderings(program, at, specimen.timed)),
      () => random.pick(reorderings(program, at, specimen.timed)),
      () => [...program, this.withOtherArguments(step)],
      () => joined(program, random.pick(this.seeds)),
      () => withoutStep(program, at) ?? joined(program, program),
      () => [...program, { ...random.pick(program), reenters: this.hasCallback(program) }],
      () => program.with(at, { ...step, hurries: !step.hurries }),
      () => program.with(at, { ...step, args: random.pick(this.examples.get(calleeOf(step)), [step]).args }),
    );
  }
}
