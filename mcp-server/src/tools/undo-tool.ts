import * as z from 'zod';
import { restoreSnapshot } from '../run/restore.ts';
import { undoCommit } from '../run/undo/undo.ts';
import { RatchetError } from '../system/errors.ts';
import { defineTool, RUNS_PROJECT_CODE, type Tool } from './tool.ts';

const name: z.ZodOptional<z.ZodString> = z.string().trim().min(1).max(300).optional();

export const undoTool: Tool = defineTool({
  name: 'undo',
  description:
    "Take back a commit of Ratchet's (by a validated revert, if it is pushed or has later work on it), or, with `snapshot`, bring a rolled-back attempt back into the working tree.",
  input: {
    commit: name.describe("The commit to take back. Default: Ratchet's latest on this branch."),
    snapshot: name.describe('A snapshot to restore instead: its ref, or "latest".'),
    reason: z
      .string()
      .max(10_000)
      .optional()
      .describe('Why the user does not want the commit. It is remembered.'),
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  call: async ({ commit, snapshot, reason }, caller) => {
    if (commit && snapshot)
      throw new RatchetError('usage', 'Both a commit and a snapshot were named.', 'Name one of them.');
    if (!snapshot)
      return {
        ...(await undoCommit(caller, commit, reason)),
        next: 'Tell the user. If a run is open, call run_next.',
      };
    const restored = await restoreSnapshot(caller, snapshot);
    const conflicts =
      restored.conflicts.length > 0
        ? ' Later commits changed the files in `conflicts`: look for conflict markers there.'
        : '';
    return {
      ...restored,
      next: `The edits are back in the working tree, uncommitted and not validated.${conflicts}`,
    };
  },
});
