import { childrenOf, type Program, renumbered, type Step, type Value, withoutStep } from '../program.ts';

/** Beyond those of the tests' own callbacks. */
const OTHER_SPY = 1000;
const YEAR = 366 * 86_400_000;

/** Like it, but not it. */
function twin(value: Value): Value {
  if (typeof value === 'string') return `${value}2`;
  if (typeof value === 'number') return value + 1;
  return typeof value === 'object' && value?.is === 'spy'
    ? { ...value, id: (value.id ?? 0) + OTHER_SPY }
    : value;
}

function withStep(program: Program, at: number, step: Step): Program {
  const moved = program.map((each) => renumbered(each, (from) => (from >= at ? from + 1 : from)));
  return moved.toSpliced(at, 0, step);
}

function numbersIn(value: Value): number[] {
  return typeof value === 'number' ? [value] : childrenOf(value).flatMap(numbersIn);
}

/** Around each number of the input, since any may be a delay or a lifetime, and a very long one. */
function pausesFor(program: Program): number[] {
  const numbers = new Set(
    program.flatMap(({ args }) => args.flatMap(numbersIn)).filter((number) => number > 1),
  );
  return [...[...numbers].slice(0, 3).flatMap((number) => [number / 2, number, number + 1]), YEAR];
}

/** With the step at `at` left out, taken later, taken twice, taken beside a twin of it, or taken once more at the end. */
export function reorderings(program: Program, at: number, timed: boolean): Program[] {
  const step = program[at] as Step;
  const other = { ...step, args: step.args.map(twin) };
  return [
    withoutStep(program, at) ?? program,
    withStep(program, at + 1, step),
    withStep(program, at + 1, other),
    withStep(program, at, other),
    [...program, step],
    ...(at > 0 && timed ? pausesFor(program).map((pause) => program.with(at, { ...step, pause })) : []),
  ];
}
