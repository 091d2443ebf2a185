import { basename } from 'node:path';
import * as z from 'zod';
import type { RenamePlan } from '../analysis/rename/plan-rename.ts';
import { SCAN_MODES } from '../analysis/scan/finding.ts';
import { toMermaid } from '../report/mermaid.ts';
import { changeSchema } from '../run/attempt/answer.ts';
import { impactOf } from '../run/impact.ts';
import { mapProject, scanProject } from '../run/inspect.ts';
import { applyRename, filesOf, previewRename } from '../run/rename.ts';
import type { Verdict } from '../run/state.ts';
import { settingsSchema } from '../settings/schema.ts';
import { targetingShape } from './shapes.ts';
import { defineTool, READS, RUNS_PROJECT_CODE, type Tool } from './tool.ts';

const name: z.ZodString = z.string().trim().min(1).max(4096);
const line: z.ZodOptional<z.ZodNumber> = z
  .number()
  .int()
  .min(1)
  .max(10_000_000)
  .optional()
  .describe("The declaration's line, to pick among several.");

export const scanTool: Tool = defineTool({
  name: 'scan',
  description:
    'What is worth cleaning, worst first: complex functions, clones, dead code and import cycles, each with its place and the refactoring that fits.',
  input: {
    mode: z.enum(SCAN_MODES).optional().describe('`quick` is high and critical only. Default: `full`.'),
    paths: targetingShape.paths.describe('Report only on these files and folders.'),
    map: z.boolean().optional().describe('Draw their imports as Mermaid instead.'),
  },
  annotations: READS,
  turn: 'any-time',
  call: async (args, caller) => {
    if (args.map) {
      const map = await mapProject(caller, { ...args, from: caller.from });
      return {
        mermaid: toMermaid(map, basename(caller.repo.root)),
        next: 'Call impact for what would change.',
      };
    }
    const { summary, findings } = await scanProject(caller, { ...args, from: caller.from });
    const next =
      findings.length > 0
        ? 'Show the worst few. To clean them, call targets_resolve with the same paths and mode.'
        : 'Nothing was found. Tell the user.';
    return { summary, findings, next };
  },
});

export const impactTool: Tool = defineTool({
  name: 'impact',
  description:
    'What a change to a file or a symbol would touch: direct and indirect dependents, the tests that reach it, files that change with it, and a risk level.',
  input: {
    file: name.optional().describe('The file, or the one that declares `symbol`.'),
    symbol: name.optional().describe('A name, or Class.member.'),
    line,
  },
  annotations: READS,
  turn: 'any-time',
  call: async (args, caller) => {
    const impact = await impactOf(caller, { ...args, from: caller.from });
    const counts = {
      direct: impact.direct.length,
      indirect: impact.indirect.length,
      tests: impact.tests.length,
    };
    const next =
      impact.risk === 'low'
        ? 'Go on with the change.'
        : 'Show this as a short table, and read the direct dependents before you change what they use.';
    return { ...impact, counts, next };
  },
});

function showPlan(plan: RenamePlan): object {
  const { kind, from, to, declaration, moves, sure, doubtful } = plan;
  return {
    kind,
    from,
    to,
    declaration,
    moves,
    files: filesOf(plan),
    sureCount: sure.length,
    doubtfulCount: doubtful.length,
    sure,
    doubtful,
  };
}

function afterRename(verdict: Verdict | undefined): string {
  if (verdict?.verdict === 'review')
    return 'The sure references are edited. Call run_next for the review step.';
  if (verdict?.verdict === 'held')
    return 'Tell the user why it is held. On their yes, call review with action `accept` and this id. If you had a run open, then call run_next.';
  if (verdict && !verdict.attemptOpen)
    return 'Tell the user the verdict, and which doubtful references were left. If you had a run open, call run_next.';
  const mend = verdict
    ? 'Mend the problems, which may lie in `doubtful`'
    : 'Edit the doubtful references that do mean this name';
  return `The sure references are edited, and the attempt is open. ${mend}, then call attempt_commit, or attempt_reset.`;
}

export const renameTool: Tool = defineTool({
  name: 'rename',
  description:
    'Rename a symbol or a file, respecting scopes. Previews the sure and the doubtful references. With `apply`, edits the sure ones and sends them through the gate, as the open attempt or in a run of their own.',
  input: {
    from: name.describe('A name, Class.member, or the path of a file.'),
    to: name.describe('The new name, or the new path from the root.'),
    file: name.optional().describe('The file that declares the symbol, to pick among several.'),
    line,
    apply: z.boolean().optional(),
    keepOpen: z
      .boolean()
      .optional()
      .describe('With `apply`: stop before the gate, so that you can edit doubtful references too.'),
    why: changeSchema.shape.why.optional(),
    validationCommand: settingsSchema.shape.validationCommand,
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  call: async ({ apply, ...args }, caller) => {
    const request = { ...args, folder: caller.from };
    if (apply) {
      const { plan, verdict } = await applyRename(caller, request);
      return {
        ...showPlan(plan),
        applied: true,
        ...verdict,
        attemptOpen: !verdict || verdict.attemptOpen === true,
        next: afterRename(verdict),
      };
    }
    const plan = await previewRename(caller, request);
    const next =
      'Nothing was changed. Read `doubtful`, then call again with `apply`, and with `keepOpen` if some of those must change too.';
    return { ...showPlan(plan), applied: false, uncommitted: plan.uncommitted, next };
  },
});
