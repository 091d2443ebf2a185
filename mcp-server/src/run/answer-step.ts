import { withRun } from './access.ts';
import { answerReview, type Reply } from './attempt/review.ts';
import { noAttempt, refuse } from './attempt/submit.ts';
import type { Caller } from './caller.ts';
import { answerTask } from './migrations/answer-task.ts';
import type { Verdict } from './state.ts';

/** Answers the open step, of any kind but `edit`. */
export function answerStep(caller: Caller, reply: Reply): Promise<Verdict & { repeated?: true }> {
  return withRun(caller, async (run) => {
    const { attempt, lastVerdict } = run.state;
    if (!attempt && lastVerdict) return { ...lastVerdict, repeated: true };
    if (!attempt) throw noAttempt(run);
    if (!attempt.task) return answerReview(run, attempt, reply);
    return 'problem' in reply
      ? refuse(run, attempt, [reply.problem])
      : answerTask(run, attempt, attempt.task, reply.answer);
  });
}
