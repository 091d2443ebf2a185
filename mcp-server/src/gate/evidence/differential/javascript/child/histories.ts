import { mapChildren, type Program, type Reply, referencesOf, type Step, type Value } from '../program.ts';
import { REPLY_DELAY } from './build.ts';
import { calleeOf, kindOf } from './kinds.ts';
import type { Random } from './random.ts';
import { FAILURE } from './stock.ts';
import type { Specimen } from './vary-program.ts';

const LONGEST_OPENING = 6;
const LISTENS = /^(on|addListener|addEventListener|subscribe)$/;
const SILENT: Value = { is: 'spy', replies: [] };
const THROWS: Reply = { how: 'throw', value: FAILURE };
const SLOW: Reply[] = [
  { how: 'answer', value: 1 },
  { how: 'resolve', value: 1 },
];
const SLOW_FAILURES: Reply[] = [
  { how: 'fail', value: FAILURE },
  { how: 'reject', value: FAILURE },
];

/** An object or a function that a step returned, and all that a caller can do with it. */
interface Subject {
  /** The steps that make it. */
  opening: Program;
  moves: Step[];
  /** What the input that reached the change did with it. */
  habits: Step[];
  /** The steps that give it a callback to keep. */
  hooks: Step[];
}

function useOf(step: Step): string {
  return `${step.does} ${calleeOf(step)}`;
}

function replying(value: Value, replies: () => Reply[] | undefined): Value {
  if (typeof value !== 'object' || value?.is !== 'spy')
    return mapChildren(value, (child) => replying(child, replies));
  return { ...value, replies: replies() ?? value.replies };
}

/**
 * Makes long runs of calls on one object, with its hooks set. A test uses a few of an object's members at a time,
 * and a slip may need several: work that is under way, a hook, and a call from inside that hook.
 */
export class Histories {
  /** The arguments that the tests give to each member of a result. */
  private readonly examples = new Map<string, Value[][]>();
  private readonly subjects: Subject[];

  constructor(
    seeds: Program[],
    specimens: Specimen[],
    private readonly random: Random,
  ) {
    for (const step of seeds.flat()) {
      const [own, ...others] = referencesOf(step).map(({ from }) => typeof from === 'number');
      if (!own || others.includes(true)) continue;
      const known = this.examples.get(useOf(step)) ?? [];
      this.examples.set(useOf(step), known);
      known.push(step.args);
    }
    this.subjects = specimens.flatMap((specimen) => this.subjectsOf(specimen));
  }

  get hasSubjects(): boolean {
    return this.subjects.length > 0;
  }

  private subjectsOf({ program, sequels, settables }: Specimen): Subject[] {
    return [...program.keys()].slice(0, LONGEST_OPENING).flatMap((from) => {
      const sets = settables.filter(({ target }) => target.from === from);
      const isHook = (step: Step): boolean =>
        this.examples.get(useOf(step))?.some(([value]) => kindOf(value ?? null) === 'spy') ?? false;
      const hooks = sets.flatMap(({ target, isVacant }) => {
        const step: Step = { does: 'set', target, args: [SILENT] };
        return isVacant || isHook(step) ? [step] : [];
      });
      const assignments = sets
        .map(({ target }): Step => ({ does: 'set', target, args: [] }))
        .filter((step) => this.examples.has(useOf(step)));
      const uses = sequels
        .filter(({ does, target }) => target.from === from && (does === 'call' || does === 'get'))
        .map((sequel): Step => ({ ...sequel, args: [] }))
        .filter((step) => !hooks.some((hook) => calleeOf(hook) === calleeOf(step)));
      const moves = [...uses, ...assignments];
      const habits = program.flatMap((step) => moves.find((move) => useOf(move) === useOf(step)) ?? []);
      hooks.push(...uses.filter((step) => LISTENS.test(calleeOf(step))).flatMap(this.listeners));
      return uses.length > 0 ? [{ opening: program.slice(0, from + 1), moves, habits, hooks }] : [];
    });
  }

  /** One for each event that the tests listen to. */
  private readonly listeners = (step: Step): Step[] => {
    const lists = this.examples.get(useOf(step)) ?? [];
    const byEvent = new Map(
      lists.map((args) => [String(args.filter((arg) => typeof arg === 'string')), args]),
    );
    return [...byEvent.values()].map((args) => ({ ...step, args }));
  };

  next(): Program {
    const { random } = this;
    const { opening, moves, habits, hooks } = random.pick(this.subjects);
    // With few members in each history, the same ones meet often.
    const few = [habits, habits, habits, moves, moves].map((steps) => random.pick(steps, moves));
    // Work that takes a while lets more pile up behind it.
    const pace = random.below(SLOW.length + 1);
    const [slow, failure] = [SLOW[pace], SLOW_FAILURES[pace]];
    const throws = random.chance(0.25);
    const work = (): Reply[] | undefined =>
      slow && failure && (random.chance(0.15) ? [failure, slow] : [slow]);
    const react = (): Reply[] | undefined => (throws && random.chance(0.3) ? [THROWS] : undefined);
    const withReplies = (step: Step, replies: typeof work): Step => ({
      ...step,
      args: step.args.map((arg) => replying(arg, replies)),
    });
    const reentering = random.pick([0, 0.25, 0.5]);
    const calls = Array.from({ length: 4 + random.below(9) }, () => this.move(random.pick(few), reentering));
    return [
      ...opening.map((step) => withReplies(step, work)),
      ...hooks.filter(() => random.chance(0.8)).map((step) => withReplies(step, react)),
      ...calls.map((step) => withReplies(step, () => react() ?? (random.chance(0.3) ? work() : undefined))),
    ];
  }

  private move(step: Step, reentering: number): Step {
    const { random } = this;
    const move = {
      ...step,
      args: random.pick(this.examples.get(useOf(step)), [[]]),
      hurries: random.chance(0.8),
    };
    if (random.chance(reentering)) return { ...move, reenters: true, skips: random.pick([0, 0, 0, 1, 2]) };
    return random.chance(0.1) ? { ...move, pause: REPLY_DELAY } : move;
  }
}
