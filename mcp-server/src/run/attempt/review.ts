import type { Problem } from '../../gate/problem.ts';
import { reviewProblems } from '../../gate/review.ts';
import { RatchetError } from '../../system/errors.ts';
import type { Run } from '../run.ts';
import type { Attempt, Verdict } from '../state.ts';
import { decide, refuse } from './submit.ts';

/** What an agent said, or how it failed. */
export type Reply = { answer?: unknown } | { problem: Problem };

/** A yes sends the reviewed change on through the gate. Anything else rejects it. */
export function answerReview(run: Run, attempt: Attempt, reply: Reply): Promise<Verdict> {
  if (!attempt.review)
    throw new RatchetError(
      'wrong-step',
      'The open step is an `edit`.',
      'Answer it with attempt_commit or attempt_reset.',
    );
  const problems = 'problem' in reply ? [reply.problem] : reviewProblems(reply.answer);
  const approved = problems.length === 0;
  run.record({ type: 'reviewed', message: `Review: ${approved ? 'yes' : 'no'}`, approved, ...reply });
  return approved
    ? decide(run, attempt, { answer: attempt.review.answer, approved })
    : refuse(run, attempt, problems);
}
