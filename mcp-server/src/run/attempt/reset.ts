import { withRun } from '../access.ts';
import type { Caller } from '../caller.ts';
import { isPhase } from '../migrations/phase.ts';
import type { Verdict } from '../state.ts';
import type { NoChangeAnswer } from './answer.ts';
import { endVisit, visitOf } from './end-visit.ts';
import { groundNow } from './ground.ts';
import { rejectOnLostGround } from './reject.ts';
import { type RolledBack, rollBack } from './roll-back.ts';
import { decide, noAttempt } from './submit.ts';

export interface Reset extends RolledBack, Omit<Partial<Verdict>, keyof RolledBack> {
  attemptOpen: boolean;
}

/** Rolls the attempt's edits back. With an outcome the visit ends; without, the attempt starts over. */
export function resetAttempt(
  caller: Caller,
  { outcome, why, files }: Partial<NoChangeAnswer>,
): Promise<Reset> {
  return withRun(caller, async (run) => {
    const { attempt } = run.state;
    if (!attempt) throw noAttempt(run);
    const { ground } = await groundNow(run, attempt, { files });
    if (ground.kind === 'lost') {
      const { snapshot } = await rejectOnLostGround(run, attempt, ground);
      return { rolledBack: false, snapshot, attemptOpen: false };
    }
    const result = await rollBack(run, attempt, { reason: outcome ? 'Given up' : 'Started over' }, ground);
    if (!outcome) {
      attempt.review = undefined;
      run.save();
      return { ...result, attemptOpen: true };
    }
    // Whether a phase is done is not its author's to say.
    if (outcome === 'nothing-to-do' && isPhase(attempt)) {
      const answer = { summary: 'mark the phase done', why: why || 'Its work was there already.' };
      return { ...result, attemptOpen: false, ...(await decide(run, attempt, { answer })) };
    }
    const ended = outcome === 'give-up' ? 'gave-up' : outcome;
    await endVisit(run, attempt, visitOf(attempt, { outcome: ended, why, snapshot: result.snapshot }));
    return { ...result, attemptOpen: false };
  });
}
