import { answerReview, type ReviewReply } from './attempt/review.ts';
import type { Caller } from './caller.ts';
import type { Verdict } from './state.ts';

/** Answers the open step, of any kind but `edit`. */
export function answerStep(caller: Caller, reply: ReviewReply): Promise<Verdict & { repeated?: true }> {
  return answerReview(caller, reply);
}
