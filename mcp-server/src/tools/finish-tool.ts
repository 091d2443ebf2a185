import { finishRun } from '../run/finish.ts';
import { defineTool, OVERWRITES, type Tool } from './tool.ts';

export const runFinish: Tool = defineTool({
  name: 'run_finish',
  description:
    'End the run and report on it. Its commits stay on the branch; an attempt that is still open is saved and rolled back.',
  input: {},
  annotations: { ...OVERWRITES, idempotentHint: true },
  turn: 'interrupts',
  call: async (_, caller) => ({
    ...(await finishRun(caller)),
    next: 'Tell the user what was committed, what was rolled back or held and why, and each notice. The undo tool takes a commit back or restores a snapshot.',
  }),
});
