import { addUsage } from '../report/usage.ts';
import type { Target } from '../targets/target.ts';
import type { Run } from './run.ts';
import type { Attempt } from './state.ts';

/** Past this, a job waits, so that one hub does not move the whole queue into the run's state. */
const MOST_PASSED_OVER = 200;

function footprint({ files, dependents = [] }: Target): string[] {
  return [...files, ...dependents];
}

/** Whether it shares no file and no dependent with what the jobs are at work on. */
export function isFree({ state }: Run, target: Target): boolean {
  const taken = new Set(state.out?.flatMap((attempt) => footprint(attempt.target)));
  return !footprint(target).some((path) => taken.has(path));
}

function freed(run: Run): Target | undefined {
  return run.state.passedOver?.find((target) => isFree(run, target));
}

export function firstInQueue(run: Run): Target | undefined {
  const { state, charter } = run;
  const isFull = (state.passedOver?.length ?? 0) >= MOST_PASSED_OVER;
  return freed(run) ?? (isFull ? undefined : (charter.targets[state.cursor] ?? state.again[0]));
}

/** Whether the first in the queue is there for the first time. */
export function isNewcomer(run: Run): boolean {
  return !freed(run) && run.state.cursor < run.charter.targets.length;
}

export function dequeue(run: Run): void {
  const { state } = run;
  const waited = freed(run);
  if (waited) state.passedOver = state.passedOver?.filter((target) => target !== waited);
  else if (isNewcomer(run)) state.cursor++;
  else state.again.shift();
}

export function passOver(run: Run, target: Target): void {
  dequeue(run);
  run.state.passedOver = [...(run.state.passedOver ?? []), target];
}

/** Puts the target of an interrupted visit first in the queue. That visit no longer counts. */
export function requeue({ state }: Run, target: Target | undefined): void {
  const last = state.visits.at(-1);
  if (last?.outcome === 'interrupted') {
    state.visits.pop();
    if (last.usage) state.visitUsage = addUsage(state.visitUsage, last.usage);
  }
  if (target) state.passedOver = [target, ...(state.passedOver ?? [])];
}

/** A migration's work comes round again by its manifest, and a held change's by a person. */
export function queuedTarget({ followUp, task, target }: Attempt): Target | undefined {
  return followUp || task || target.phase ? undefined : target;
}
