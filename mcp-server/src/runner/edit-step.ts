import type * as z from 'zod';
import { changeSchema, noChangeSchema } from '../run/attempt/answer.ts';
import { resetAttempt } from '../run/attempt/reset.ts';
import { failAttempt, submitAttempt } from '../run/attempt/submit.ts';
import type { Caller } from '../run/caller.ts';
import { describeIssues } from '../system/json.ts';
import type { AgentReply } from './agent.ts';

function badAnswer(caller: Caller, error: z.ZodError): Promise<unknown> {
  return failAttempt(caller, {
    code: 'bad-answer',
    message: `The answer cannot be read: ${describeIssues(error)}.`,
    mend: 'End with one line of JSON, as the brief shows.',
  });
}

/** A script that is wired wrongly would otherwise look like one that found nothing to do. */
async function submitUnanswered(caller: Caller): Promise<void> {
  const { verdict } = await submitAttempt(caller, undefined);
  if (verdict === 'unchanged')
    caller.notify(
      'The agent changed nothing and gave no answer. It gets its brief on standard input, edits the files, and ends with one line of JSON that has "summary" and "why", or "outcome": "nothing-to-do".',
    );
}

/** Hands an agent's reply to the engine call that it stands for. */
export function answerEdit(caller: Caller, reply: AgentReply): Promise<unknown> {
  if ('problem' in reply) return failAttempt(caller, reply.problem);
  const answer = Object.fromEntries(
    Object.entries(reply.answer ?? {}).filter(([, value]) => value !== null && value !== ''),
  );
  if ('outcome' in answer) {
    const parsed = noChangeSchema.safeParse(answer);
    return parsed.success ? resetAttempt(caller, parsed.data) : badAnswer(caller, parsed.error);
  }
  const parsed = changeSchema.partial().safeParse(answer);
  if (!parsed.success) return badAnswer(caller, parsed.error);
  // A JSON log line with none of our keys is no answer.
  return Object.keys(parsed.data).length > 0 ? submitAttempt(caller, parsed.data) : submitUnanswered(caller);
}
