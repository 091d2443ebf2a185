import * as z from 'zod';
import { answerStep } from '../run/answer-step.ts';
import { changeSchema, noChangeSchema } from '../run/attempt/answer.ts';
import { resetAttempt } from '../run/attempt/reset.ts';
import { submitAttempt } from '../run/attempt/submit.ts';
import { currentRun } from '../run/owner.ts';
import type { Verdict } from '../run/state.ts';
import { defineTool, RUNS_PROJECT_CODE, type Tool } from './tool.ts';

function afterVerdict(
  { verdict, attemptOpen, rolledBack, repeated, testsFirst }: Partial<Verdict> & { repeated?: true },
  again: string = 'attempt_commit',
): string {
  if (repeated)
    return 'No attempt is open; this is the verdict on the last one, and nothing more was committed. Call run_next.';
  if (verdict === 'review') return 'Edit nothing, and call run_next for the review step.';
  if (verdict === 'held')
    return `It is put aside, and the files are as they were. Call run_next${testsFirst ? ', which asks for tests that could let it in' : ''}. If the user is here and says to take it as it is, call review with action \`accept\` and this id instead.`;
  if (attemptOpen)
    return `Your edits are still there. Mend each problem and call ${again} again, or call attempt_reset.`;
  return rolledBack
    ? 'No attempt is left, so the edits were saved and rolled back. Call run_next.'
    : 'Call run_next.';
}

export const attemptCommit: Tool = defineTool({
  name: 'attempt_commit',
  description:
    'Send the open attempt through the gate. The verdict is `committed`, `rejected` with problems, `held` for a person, `review`, `unchanged`, or `running`: call again. Calling twice never commits twice.',
  input: changeSchema.shape,
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  ignoresArgumentsWhenRepeated: true,
  call: async (answer, caller) => {
    const verdict = await submitAttempt(caller, answer);
    return { ...verdict, next: afterVerdict(verdict) };
  },
});

export const attemptReset: Tool = defineTool({
  name: 'attempt_reset',
  description:
    "Save the attempt's edits as a snapshot and roll them back; other changes stay. With `outcome`, leave this target. Without, start the attempt over.",
  input: {
    ...noChangeSchema.shape,
    outcome: noChangeSchema.shape.outcome
      .optional()
      .describe('`nothing-to-do`: the target is clean. `give-up`: no safe cleanup, or the user declined it.'),
    why: noChangeSchema.shape.why.describe('The reason, for the report.'),
  },
  // For a phase, `nothing-to-do` is a claim that it is done, which goes through the gate.
  annotations: RUNS_PROJECT_CODE,
  turn: 'interrupts',
  call: async (answer, caller) => {
    const result = await resetAttempt(caller, answer);
    if (result.verdict) return { ...result, next: afterVerdict(result) };
    return {
      ...result,
      next: result.attemptOpen
        ? 'The files are as they were. Edit again, then call attempt_commit.'
        : 'Call run_next.',
    };
  },
});

export const stepAnswer: Tool = defineTool({
  name: 'step_answer',
  description: "Answer a step that is no `edit`. For a review, the result is the attempt's verdict.",
  input: {
    answer: z.unknown().optional().describe("The agent's answer as it gave it: the object, or its text."),
    approve: z.unknown().optional().describe('With findings, in place of answer.'),
    findings: z.unknown().optional(),
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  ignoresArgumentsWhenRepeated: true,
  call: async ({ answer, ...spelledOut }, caller) => {
    const verdict = await answerStep(caller, { answer: answer ?? spelledOut });
    const isTask = currentRun(caller)?.run.state.attempt?.task !== undefined;
    return { ...verdict, next: afterVerdict(verdict, isTask ? 'step_answer' : 'attempt_commit') };
  },
});
