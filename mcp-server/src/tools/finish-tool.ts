import * as z from 'zod';
import type { Summary } from '../report/summary.ts';
import { finishRun } from '../run/finish.ts';
import { type Finished, finishAsChosen } from '../run/finishing/choose.ts';
import { CHOICES } from '../run/finishing/finishing.ts';
import { defineTool, RUNS_PROJECT_CODE, type Tool } from './tool.ts';

function afterReport({ counts }: Summary): string {
  const tell =
    'Tell the user what was committed, what was rolled back or held and why, and each notice. The undo tool takes a commit back or restores a snapshot.';
  return counts.commits > 0
    ? `${tell} If they want to merge, push or discard the run, call again with choice \`offer\`.`
    : tell;
}

function afterChoice({ did, held }: Finished): string {
  const waiting = held > 0 ? ' Say that held changes still wait for them; the review tool lists those.' : '';
  return did === 'offered'
    ? `Tell the user \`message\` and each of \`choices\`, and wait for their answer unless they have given it.${waiting}`
    : `Tell the user \`message\`, with any link or command in it word for word.${waiting}`;
}

export const runFinish: Tool = defineTool({
  name: 'run_finish',
  description:
    'End the run and report on it. Without `choice`, its commits stay on the branch. An attempt that is still open is saved and rolled back.',
  input: {
    choice: z
      .enum(['offer', ...CHOICES])
      .optional()
      .describe('`offer` validates the branch and lists the others, which only the user picks.'),
    confirm: z.string().optional().describe('For discard: what the user typed.'),
    base: z.string().optional().describe('The base branch. Default: detected.'),
    run: z.string().optional().describe("An earlier run's id."),
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'interrupts',
  call: async ({ choice, confirm, base, run }, caller) => {
    if ((choice ?? confirm ?? base ?? run) === undefined) {
      const summary = await finishRun(caller);
      return { ...summary, next: afterReport(summary) };
    }
    const finished = await finishAsChosen(caller, {
      choice: choice === 'offer' ? undefined : choice,
      base,
      run,
      typed: async () => confirm,
    });
    return { ...finished, next: afterChoice(finished) };
  },
});
