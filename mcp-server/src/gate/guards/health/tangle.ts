import type { FunctionFacts } from '../../../analysis/codebase.ts';
import { ANONYMOUS } from '../../../analysis/metrics/signature.ts';
import { count } from '../../../system/wording.ts';
import type { Problem } from '../../problem.ts';
import { type Reading, type Readings, sumOf, tokensGained, touchedShare } from './readings.ts';

const FEWEST_BRANCHES = 2;
/** With no deeper nesting, it takes more branches to be sure. */
const FEWEST_FLAT_BRANCHES = 4;
/** A branch that brings this much code with it does some work. Whether it should is for the evidence to say. */
const TOKENS_OF_WORK = 25;
/** With this much, or in a new function, the worsening is not clear, and a person decides. */
const TOKENS_OF_DOUBT = 15;
/** Python's way to narrow a type inside a function. It never runs, and chooses nothing. */
const TYPE_NARROWING: RegExp = /^[ \t]+if (typing\.)?TYPE_CHECKING:\s+assert\b/gm;

export interface Placed extends FunctionFacts {
  file: string;
}

function functionsOf(side: Map<string, Reading>): Placed[] {
  return [...side].flatMap(([file, { source }]) => source.functions.map((facts) => ({ ...facts, file })));
}

/** Touched on this side, or with no twin on the other: lines that are only added leave no trace on the old side. */
function changedOn(side: Map<string, Reading>, other: Map<string, Reading>): Placed[] {
  const keyOf = ({ file, name, line, endLine, complexity, nesting }: Placed): string =>
    [file, name, endLine - line, complexity, nesting].join('\0');
  const untouched = (readings: Map<string, Reading>): Placed[] =>
    functionsOf(readings).filter((facts) => touchedShare(readings.get(facts.file), facts) === 0);
  const twins = new Set(untouched(other).map(keyOf));
  return functionsOf(side).filter(
    (facts) => touchedShare(side.get(facts.file), facts) > 0 || !twins.has(keyOf(facts)),
  );
}

export function changedFunctions({ before, after }: Readings): { before: Placed[]; after: Placed[] } {
  return { before: changedOn(before, after), after: changedOn(after, before) };
}

export function worst(functions: Placed[], metric: 'complexity' | 'nesting'): number {
  return functions.reduce((most, facts) => Math.max(most, facts[metric]), 0);
}

function gained({ before, after }: Readings, amount: (facts: Placed) => number): number {
  return sumOf(functionsOf(after), amount) - sumOf(functionsOf(before), amount);
}

function narrowingsIn(side: Map<string, Reading>): number {
  return sumOf(side.values(), ({ text }) => text.match(TYPE_NARROWING)?.length ?? 0);
}

/** More branches in all, with the worst function worse, and next to no code for them to choose between. */
export function tangleProblem(readings: Readings): Problem | undefined {
  const { before, after } = changedFunctions(readings);
  const narrowings = narrowingsIn(readings.after) - narrowingsIn(readings.before);
  const branches = gained(readings, ({ complexity }) => complexity - 1) - narrowings;
  const deeper =
    gained(readings, ({ nesting }) => nesting) > 0 && worst(after, 'nesting') >= worst(before, 'nesting');
  if (branches < (deeper ? FEWEST_BRANCHES : FEWEST_FLAT_BRANCHES)) return undefined;
  const tokens = tokensGained(readings);
  const buysSomething =
    tokens <= 0 ||
    tokens >= branches * TOKENS_OF_WORK ||
    worst(after, 'complexity') < worst(before, 'complexity') ||
    worst(after, 'nesting') < worst(before, 'nesting');
  const growth = ({ name, complexity }: Placed): number =>
    complexity -
    worst(
      before.filter((old) => old.name === name),
      'complexity',
    );
  const [culprit] = after.toSorted((a, b) => growth(b) - growth(a));
  if (buysSomething || !culprit) return undefined;
  const { file, line, name, complexity, nesting } = culprit;
  return {
    code: 'more-complex',
    file,
    line,
    message: `The change adds ${branches} branches${deeper ? ' and more nesting' : ''}, and makes nothing shorter or simpler. ${name === ANONYMOUS ? 'The function' : name} at ${file}:${line} now has a complexity of ${complexity} and nests ${count(nesting, 'level')} deep.`,
    mend: 'Take out the conditions that the old code did without.',
    ...((tokens >= branches * TOKENS_OF_DOUBT || !before.some((old) => old.name === name)) && {
      needsPerson: true,
    }),
  };
}
