import * as z from 'zod';
import { GUARD_NAMES } from '../gate/guards/guards.ts';
import { type Checked, checkChange } from '../run/check/check.ts';
import { reviewDiff } from '../run/check/review-diff.ts';
import { acceptHeld, dropHeld, mendHeld } from '../run/held/settle.ts';
import { listHeld, showHeld } from '../run/held/show.ts';
import { migrationsWaiting } from '../run/migrations/show.ts';
import { MAX_TEXT_LENGTH, settingsSchema } from '../settings/schema.ts';
import { RatchetError } from '../system/errors.ts';
import { defineTool, RUNS_PROJECT_CODE, type Tool, type ToolCall, type ToolResult } from './tool.ts';

const rangeShape = {
  base: z
    .string()
    .min(1)
    .optional()
    .describe('Take the commits since this ref. Default: the uncommitted changes.'),
  workingTree: z.boolean().optional().describe('With base, add the uncommitted changes.'),
  validate: z.boolean().optional().describe('False runs the static guards alone, as for a feature.'),
};

const AFTER_CHECK: Record<Checked['verdict'], string> = {
  passed: 'Tell the user that the gate finds nothing.',
  held: 'Tell the user what only a person can judge, from `problems`.',
  rejected: 'Tell the user each problem and its mend. Change nothing unasked.',
};

export const checkTool: Tool = defineTool({
  name: 'check',
  description: "Run the gate on anyone's commits or on the working tree. Commits nothing.",
  input: {
    ...rangeShape,
    guards: z.array(z.enum(GUARD_NAMES)).optional().describe('Default: all.'),
    ...settingsSchema.pick({ evidence: true, validationCommand: true }).shape,
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  call: async (args, caller) => {
    const checked = await checkChange(caller, args);
    return { ...checked, next: AFTER_CHECK[checked.verdict] };
  },
});

type Action = (caller: ToolCall, id: string, note?: string) => Promise<ToolResult>;

const ON_ONE: Record<'show' | 'accept' | 'drop' | 'mend', Action> = {
  show: async (caller, id) => ({
    ...showHeld(caller, id),
    next: 'Show the user the diff and why it was held, and ask: accept, drop, mend, or leave it?',
  }),
  accept: async (caller, id) => {
    const verdict = await acceptHeld(caller, id);
    const next = verdict.commit
      ? 'Tell the user.'
      : 'It was not committed, and still waits. Tell the user why, and offer to mend or drop it.';
    return { ...verdict, next: `${next} If a run is open, call run_next.` };
  },
  drop: async (caller, id, note) => ({
    ...(await dropHeld(caller, id, note)),
    next: 'Tell the user that it is dropped, and that `ref` keeps it. If a run is open, call run_next.',
  }),
  mend: async (caller, id, note) => ({
    ...(await mendHeld(caller, id, note)),
    next: 'Call run_next for the step.',
  }),
};

export const reviewTool: Tool = defineTool({
  name: 'review',
  description:
    "List the held changes that wait for a person, and settle one as they say: accept (only on their yes; it is validated again), drop or mend. `diff` gives a reviewer's brief for any diff.",
  input: {
    action: z.enum(['list', 'show', 'accept', 'drop', 'mend', 'diff']).optional().describe('Default: list.'),
    id: z.string().min(1).optional().describe('Of a held change.'),
    note: z
      .string()
      .max(MAX_TEXT_LENGTH)
      .optional()
      .describe("The person's reason to drop, or what to mend."),
    ...rangeShape,
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  call: async ({ action = 'list', id, note, ...range }, caller) => {
    if (action === 'diff') {
      const next =
        'Give step.brief to a fresh reviewer, and tell the user its findings with those of `check`.';
      return { ...(await reviewDiff(caller, range)), next };
    }
    if (action === 'list') {
      const held = listHeld(caller);
      const migrations = migrationsWaiting(caller);
      const rest =
        migrations.length > 0
          ? 'Call migration with action `show` and a name.'
          : 'Nothing waits for a person.';
      return { held, migrations, next: held.length > 0 ? 'Call review with action `show` and an id.' : rest };
    }
    if (id) return ON_ONE[action](caller, id, note);
    throw new RatchetError(
      'usage',
      `\`${action}\` needs the id of a held change.`,
      'Call review with no arguments to list them.',
    );
  },
});
