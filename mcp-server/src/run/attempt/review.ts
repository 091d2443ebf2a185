import type { Problem } from '../../gate/problem.ts';
import { reviewProblems } from '../../gate/review.ts';
import { RatchetError } from '../../system/errors.ts';
import { withRun } from '../access.ts';
import type { Caller } from '../caller.ts';
import type { Verdict } from '../state.ts';
import { decide, noAttempt, refuse } from './submit.ts';

/** What the reviewer said, or how it failed. */
export type ReviewReply = { answer?: unknown } | { problem: Problem };

/** A yes sends the reviewed change on through the gate. Anything else rejects it. */
export function answerReview(caller: Caller, reply: ReviewReply): Promise<Verdict & { repeated?: true }> {
  return withRun(caller, async (run) => {
    const { attempt, lastVerdict } = run.state;
    if (!attempt && lastVerdict) return { ...lastVerdict, repeated: true };
    if (!attempt) throw noAttempt(run);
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
  });
}
