import { type Ending, writeSummary } from '../report/summary.ts';
import { removeCopies } from '../validation/copy/copy.ts';
import { endVisit, visitOf } from './attempt/end-visit.ts';
import { rollBack } from './attempt/roll-back.ts';
import { callJobsOff } from './jobs/folders.ts';
import { release } from './owner.ts';
import { queuedTarget } from './queue.ts';
import type { Run } from './run.ts';

/** Ends the run. An attempt that is still open is saved and rolled back, but for files written after `notAfter`. */
export async function closeRun(run: Run, ending: Ending, notAfter?: number): Promise<Ending> {
  const { state } = run;
  if (state.done) return state.done;
  await callJobsOff(run);
  if (state.attempt) {
    state.cutShort = queuedTarget(state.attempt);
    const { snapshot } = await rollBack(run, state.attempt, { reason: 'Interrupted', notAfter });
    await endVisit(run, state.attempt, visitOf(state.attempt, { outcome: 'interrupted', snapshot }));
  }
  if (state.builtFromRejected) {
    run.notify(
      `Ignored build output may still hold a change that was rolled back. Run \`${state.builtFromRejected}\` to build it again.`,
    );
  }
  state.done = ending;
  state.endedAt = new Date().toISOString();
  writeSummary(run.summary());
  run.save();
  release(run);
  removeCopies(run.repo);
  run.record({ type: 'run-ended', ...ending });
  return ending;
}
