import type { Visit } from '../../report/summary.ts';
import { clip, oneLine } from '../../system/wording.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';

const OUTGROWN: string[] = ['out-of-reach', 'change-too-large'];
const REASON_BYTES = 600;

export function migrationOf({ task, target }: Attempt): string | undefined {
  return task && 'migration' in task ? task.migration : target.phase?.migration;
}

export function setAside({ state }: Run, migration: string): void {
  state.setAside = [...new Set([...(state.setAside ?? []), migration])];
}

function noteSetback(run: Run, { task, followUp }: Attempt, migration: string, visit: Visit): void {
  if (['committed', 'held', 'interrupted'].includes(visit.outcome)) return;
  setAside(run, migration);
  const isItsOwnWork = task ? task.kind === 'plan' : !followUp || followUp.stage === 'retry';
  const [problem] = visit.problems ?? [];
  if (!isItsOwnWork) return;
  const reason = clip(oneLine(problem?.message ?? visit.why ?? 'The agent gave up.'), REASON_BYTES);
  run.state.setback = { migration, reason };
}

function noteOutgrown({ state, charter }: Run, attempt: Attempt, visit: Visit): void {
  if (charter.options.migrations?.work !== 'all' || attempt.followUp) return;
  if (visit.outcome !== 'failed' && visit.outcome !== 'gave-up') return;
  const problem = (visit.problems ?? attempt.lastRejection?.problems)?.find(({ code }) =>
    OUTGROWN.includes(code),
  );
  if (problem) state.outgrown = { target: attempt.target, why: problem.message };
}

/** What the end of a visit means for the migrations that the run takes next. */
export function noteForMigrations(run: Run, attempt: Attempt, visit: Visit): void {
  const { task } = attempt;
  const migration = migrationOf(attempt);
  if (migration) noteSetback(run, attempt, migration, visit);
  else if (task?.kind !== 'classify') noteOutgrown(run, attempt, visit);
  else if (task.outgrown || visit.outcome === 'interrupted') return;
  // A plan takes the target's place in the queue. With no plan, it is cleaned.
  else if (visit.outcome === 'committed') run.state.cursor++;
  else run.state.classified = run.state.cursor;
}
