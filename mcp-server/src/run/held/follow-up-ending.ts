import type { Visit } from '../../report/summary.ts';
import type { Run } from '../run.ts';
import type { Attempt, FollowUp } from '../state.ts';
import { type Held, readHeld, settleHeld } from './store.ts';

/** What became of the held change. Where nothing was decided, it goes on waiting. */
function fateOf({ stage, held }: FollowUp, { lastRejection }: Attempt, visit: Visit): Held['status'] {
  if (stage === 'tests') return 'waiting';
  if (visit.outcome === 'committed') return 'committed';
  if (visit.outcome === 'held') return visit.held === held ? 'waiting' : 'replaced';
  const problems = visit.problems ?? lastRejection?.problems ?? [];
  const shownWrong = problems.some(
    ({ code }) => code === 'validation-failed' || code === 'behaviour-changed',
  );
  return stage === 'retry' && shownWrong ? 'rejected' : 'waiting';
}

/** The visit as the run keeps it: in place of the one that held the change, or else beside it and not counted. */
export function endFollowUp(run: Run, attempt: Attempt, followUp: FollowUp, visit: Visit): Visit {
  const { state, caller } = run;
  if (followUp.stage === 'tests' && visit.outcome === 'committed')
    state.followUp = { held: followUp.held, stage: 'retry' };
  const status = fateOf(followUp, attempt, visit);
  const held = readHeld(caller, followUp.held);
  if (held && status !== 'waiting') settleHeld(caller, held, { status, commit: visit.commit });
  const earlier = state.visits.findIndex((each) => each.outcome === 'held' && each.held === followUp.held);
  const supersedes =
    earlier >= 0 && (status !== 'waiting' || (visit.outcome === 'held' && followUp.stage !== 'tests'));
  if (!supersedes) return { ...visit, followUp: followUp.stage };
  const [replaced] = state.visits.splice(earlier, 1);
  return { ...visit, followUp: replaced?.followUp };
}
