import { join } from 'node:path';
import { describeProblem, isQuestion, type Problem } from '../../gate/problem.ts';
import { writeAtomically } from '../../system/stored.ts';
import { closeRun } from '../close.ts';
import type { Run } from '../run.ts';
import type { Attempt, Verdict } from '../state.ts';
import { endVisit, visitOf } from './end-visit.ts';
import type { Ground } from './ground.ts';
import { rollBack } from './roll-back.ts';

/** A person at work nearby should not cost the agent an attempt. */
const FREE_QUESTIONS = 2;

function recordRejection(run: Run, attempt: Attempt, problems: Problem[]): void {
  const report = problems.map((problem) =>
    [describeProblem(problem), problem.output ?? []].flat().join('\n\n'),
  );
  writeAtomically(join(run.attemptFolder(attempt.number), 'problems.txt'), `${report.join('\n\n')}\n`);
  const message = `rejected: ${problems.map(describeProblem).join(' ')}`;
  run.record({ type: 'attempt-rejected', message, attempt: attempt.number, first: attempt.first, problems });
}

function openRetry(run: Run, attempt: Attempt, problems: Problem[]): boolean {
  const { maxAttempts } = run.charter.options;
  attempt.review = undefined;
  // No agent is at work on these, so nobody would mend them.
  if (attempt.followUp?.stage === 'accept' || attempt.task?.kind === 'record') return false;
  // Whatever the cap, a reviewer that cannot be understood twice running will not be a third time.
  if ([problems, attempt.lastRejection?.problems].every((each) => each?.[0]?.code === 'review-unreadable'))
    return false;
  if (attempt.questions < FREE_QUESTIONS && problems.every(isQuestion)) attempt.questions++;
  else if (maxAttempts === 0 || attempt.used < maxAttempts) attempt.used++;
  else return false;
  attempt.lastRejection = { attempt: attempt.number, problems };
  attempt.number = ++run.state.attemptsOpened;
  run.save();
  return true;
}

/** The edits stay for a mend while attempts remain; then they are rolled back. */
export async function reject(run: Run, attempt: Attempt, problems: Problem[]): Promise<Verdict> {
  recordRejection(run, attempt, problems);
  if (openRetry(run, attempt, problems))
    return { verdict: 'rejected', problems, attemptOpen: true, rolledBack: false };
  const rolledBack = await rollBack(run, attempt, { reason: 'Rejected' });
  const verdict: Verdict = { verdict: 'rejected', problems, attemptOpen: false, ...rolledBack };
  run.state.lastVerdict = verdict;
  await endVisit(
    run,
    attempt,
    visitOf(attempt, { outcome: 'failed', problems, snapshot: rolledBack.snapshot }),
  );
  return verdict;
}

export async function rejectOnLostGround(
  run: Run,
  attempt: Attempt,
  ground: Ground & { kind: 'lost' },
): Promise<Verdict> {
  const problems = [ground.problem];
  recordRejection(run, attempt, problems);
  const saved = await rollBack(run, attempt, { reason: 'Interrupted' }, ground);
  const verdict: Verdict = { verdict: 'rejected', problems, attemptOpen: false, ...saved };
  run.state.lastVerdict = verdict;
  await endVisit(
    run,
    attempt,
    visitOf(attempt, { outcome: 'interrupted', problems, snapshot: saved.snapshot }),
  );
  await closeRun(run, ground.ending);
  return verdict;
}
