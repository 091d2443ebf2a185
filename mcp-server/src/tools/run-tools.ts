import * as z from 'zod';
import { nextStep } from '../run/next.ts';
import { currentRun } from '../run/owner.ts';
import type { Step } from '../run/step.ts';
import { startWhereAsked } from '../run/worktree/enter.ts';
import { settingsSchema } from '../settings/schema.ts';
import { showOutcome, showResolution, targetingShape, undescribed } from './shapes.ts';
import { defineTool, RUNS_PROJECT_CODE, type Tool } from './tool.ts';

export const runStart: Tool = defineTool({
  name: 'run_start',
  description:
    'Start a cleanup run: queue the targets and check that the baseline is green. It takes the arguments of targets_resolve, and settings of configure for this run alone. Uncommitted work elsewhere is left alone. A long suite answers `running`: call again.',
  input: {
    ...undescribed(targetingShape),
    worktree: z
      .boolean()
      .optional()
      .describe("Work on a new branch in a worktree, and leave the user's checkout alone."),
    focusOnLiveMigrations: z.boolean().optional().describe('Do migrations alone.'),
    migration: z.string().min(1).optional().describe('Do this migration alone.'),
    ...undescribed(
      settingsSchema.omit({
        with: true,
        agentCommand: true,
        exclude: true,
        thresholds: true,
        maxChangedLines: true,
        protectedPaths: true,
        tasteFile: true,
        liveMigrationsDir: true,
        setupCommand: true,
        model: true,
        effort: true,
      }).shape,
    ),
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  call: async (args, caller) => {
    const { run, branch, options, baseline, logs, testReach, repo, ...resolution } = await startWhereAsked(
      caller,
      {
        ...args,
        focus: args.mode,
        from: caller.from,
      },
    );
    const { maxRefactors, maxAttempts } = options;
    return {
      run,
      branch,
      ...showResolution(resolution),
      baseline: baseline && showOutcome(baseline),
      testReach,
      maxRefactors,
      maxAttempts,
      evidence: options.evidence,
      review: options.review,
      logs,
      worktree: args.worktree ? repo.root : undefined,
      next: args.worktree
        ? `Call run_next. Until run_finish, the tools work in ${repo.root}: read and edit files there alone.`
        : 'Call run_next.',
    };
  },
});

const TO_A_SCOUT = 'Give the brief word for word to a fresh scout, and pass its answer to step_answer.';

const AFTER_STEP: Record<Step['kind'], string> = {
  classify: TO_A_SCOUT,
  ready: TO_A_SCOUT,
  plan: "Do what the brief says, and pass its answer to step_answer. If the step's role is `reviewer`, give the brief word for word to a fresh reviewer instead.",
  edit: 'Do what the brief says. Then pass its answer to attempt_commit, or, if it has an `outcome`, to attempt_reset.',
  review:
    'Give the brief word for word to a fresh reviewer, with nothing of your own, and pass its answer to step_answer. Edit nothing meanwhile.',
};

export const runNext: Tool = defineTool({
  name: 'run_next',
  description:
    "The run's next step, as {step: {kind, brief, files}}, or {done: {reason}}. An `edit` step opens an attempt. Asking again gives the same step, also after a restart.",
  input: {},
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  call: async (_, caller) => {
    const next = await nextStep(caller);
    const { retried } = next;
    if ('done' in next) {
      const { work, only } = currentRun(caller)?.run.charter.options.migrations ?? {};
      const then =
        work === 'planning' ? `migration with action \`show\` for ${only}` : 'run_finish for the report';
      return { done: next.done, retried, next: `Call ${then}.` };
    }
    return { step: next.step, retried, next: AFTER_STEP[next.step.kind] };
  },
});
