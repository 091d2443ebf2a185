import type { Job } from '../job.ts';
import { interferes, type Value } from '../program.ts';
import { ENDLESS, type Outcome, type Trial } from './arena.ts';
import { type Kinds, kindOf } from './kinds.ts';
import { SKIPPED } from './run.ts';
import { FUEL } from './tracer.ts';

/** The new code is taken never to end where it outlasts the old by this much. */
const ENDLESS_RATIO = 100;
const EMPTY_KINDS: string[] = ['undefined', 'null', 'NaN'];

/** Weakest first. `void` shows nothing either way; `noise` is a difference that only garbage brings out. */
export const RULINGS = ['same', 'void', 'noise', 'doubt', 'witness'] as const;
export type Ruling = (typeof RULINGS)[number];

export function firstDifference(a: string[], b: string[]): number {
  const at = a.findIndex((event, index) => event !== b[index]);
  return at >= 0 || a.length === b.length ? at : a.length;
}

function isExamined(value: Value, { run, trace }: Outcome): boolean {
  const isRecipe = typeof value === 'object' && value !== null;
  return trace.examined.has(isRecipe ? run.builder.built.get(value) : value);
}

export function judge(trial: Trial, kinds: Kinds, job: Pick<Job, 'typed' | 'suspicious'>): Ruling {
  const { before, after } = trial;
  const [old, now] = [before.run.events, after.run.events];
  if ((before.run.obstacle && !before.run.stopped) || old[0] === ENDLESS) return 'void';
  const at = firstDifference(old, now);
  if (at < 0 && before.run.stopped) return 'void';
  if (at < 0 && !after.run.obstacle) return before.run.unsettled > 0 ? 'void' : 'same';
  if (/export it$|^it cannot be loaded/.test(after.run.obstacle ?? '')) return 'void';
  if (!after.run.obstacle && [old[at], now[at]].some((event) => event?.endsWith(SKIPPED))) return 'void';
  if (now[0] === ENDLESS && before.trace.spent * ENDLESS_RATIO > FUEL) return 'void';
  return weigh(trial, kinds, job);
}

/** Whether a difference is one of behaviour, or an accident on input that the code was never meant for. */
function weigh(
  { program, before, after }: Trial,
  kinds: Kinds,
  job: Pick<Job, 'typed' | 'suspicious'>,
): Ruling {
  const strongest = before.run.stopped || after.run.stopped || interferes(program) ? 'doubt' : 'witness';
  const strangers = kinds.strangers(program);
  if (before.run.crash && (strangers.length > 0 || after.run.crash || kinds.lacksKey(program)))
    return 'noise';
  if (strangers.length === 0) return strongest;
  const isEmpty = (value: Value): boolean => EMPTY_KINDS.includes(kindOf(value));
  // Changed code that asks what a value is means to handle it.
  const isHandled = (value: Value): boolean =>
    // Any flag of the code's own may be `false`.
    !(value === false && after.run.crash) &&
    (isExamined(value, before) || isExamined(value, after)) &&
    (!job.typed || isEmpty(value) || job.suspicious);
  if (strangers.every(isHandled)) return strongest;
  // Without types, code that got by without some data must still do so. To leave out a callback is another matter.
  const lacksData = after.run.crash && !after.run.crash.message.endsWith('is not a function');
  if (!job.typed && lacksData && strangers.every((value) => value === null || kindOf(value) === 'undefined'))
    return strongest;
  // Nothing tells what belongs in an argument that no test passes.
  const mayBeMeant = job.suspicious || (kinds.passesMore(program) && !after.run.crash);
  return mayBeMeant && strangers.length === 1 ? 'doubt' : 'noise';
}
