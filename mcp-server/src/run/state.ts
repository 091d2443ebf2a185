import * as z from 'zod';
import { evidenceSchema } from '../gate/evidence/evidence.ts';
import { ownershipSchema } from '../gate/ownership.ts';
import { problemSchema } from '../gate/problem.ts';
import { STAGES } from '../migrations/planning.ts';
import { endingSchema, visitSchema } from '../report/summary.ts';
import { usageSchema } from '../report/usage.ts';
import { settingsSchema } from '../settings/schema.ts';
import { shardSchema } from '../targets/shard.ts';
import { focusSchema, skippedSchema, targetSchema } from '../targets/target.ts';
import { rulesSchema } from '../taste/rules/rule.ts';
import { outcomeSchema } from '../validation/outcome.ts';
import { validationPlanSchema } from '../validation/plan.ts';

const optionsSchema = z.object({
  scopeInstruction: z.string().optional(),
  focus: focusSchema.optional(),
  exclude: settingsSchema.shape.exclude,
  thresholds: settingsSchema.shape.thresholds,
  maxChangedLines: settingsSchema.shape.maxChangedLines,
  protectedPaths: settingsSchema.shape.protectedPaths,
  // A run that was stored without these three had none of them, and goes on so.
  evidence: settingsSchema.shape.evidence.unwrap().default('off'),
  review: settingsSchema.shape.review.unwrap().default('never'),
  testsFirst: z.boolean().default(false),
  maxRefactors: z.number(),
  maxAttempts: z.number(),
  maxConsecutiveFailures: z.number(),
  allowRedBaseline: z.boolean(),
  validationTimeout: z.number().optional(),
  silenceTimeout: z.number().optional(),
  commitMessagePrefix: z.string().optional(),
  refactoringPrompt: z.string().optional(),
  fixPrompt: z.string().optional(),
  model: settingsSchema.shape.model,
  effort: settingsSchema.shape.effort,
  maxAllowedEffort: settingsSchema.shape.maxAllowedEffort,
  setupCommand: settingsSchema.shape.setupCommand,
  jobs: z.number().optional(),
  shard: shardSchema.optional(),
  migrations: z
    .object({
      dir: z.string(),
      /** How much of them this run does. */
      work: z.enum(['all', 'planning', 'none']),
      only: z.string().optional(),
    })
    .optional(),
});
export type RunOptions = z.infer<typeof optionsSchema>;

/** What is fixed when a run starts. It is stored apart, since it is large and written once. */
export const charterSchema = z.object({
  root: z.string(),
  branch: z.string(),
  /** The commit that the branch stood on. */
  base: z.string().optional(),
  /** For a run on a branch of Ratchet's own: the person's checkout, and the branch that it was on. */
  worktree: z.object({ home: z.string(), baseBranch: z.string().optional() }).optional(),
  startedAt: z.string(),
  options: optionsSchema,
  /** As a brief has it. */
  taste: z.string(),
  tasteRules: rulesSchema.optional(),
  /** Where the team's taste is or would be, which no attempt may change. */
  tasteFile: z.string().optional(),
  validation: validationPlanSchema,
  targets: z.array(targetSchema),
  skipped: z.array(skippedSchema),
  /** Tracked files whose changes `git status` would not show. */
  unwatched: z.array(z.string()),
});
export type Charter = z.infer<typeof charterSchema>;

/** Work on a held change: tests for it, the try after them, or what a person asked for. */
const followUpSchema = z.object({
  held: z.string(),
  stage: visitSchema.shape.followUp.unwrap(),
  /** What to mend, or who accepted. */
  note: z.string().optional(),
  /** Today's code with the held change. A person's yes is for this and nothing else. */
  tree: z.string().optional(),
  /** Its edits are being put back, so that after a crash they are rolled back and not judged. */
  writing: z.boolean().optional(),
});
export type FollowUp = z.infer<typeof followUpSchema>;

/** A step that changes no code. `record` is the engine's own, and never outlives its call. */
const taskSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('classify'), outgrown: z.string().optional() }),
  z.object({ kind: z.literal('ready'), migration: z.string(), phase: z.string() }),
  z.object({ kind: z.literal('plan'), migration: z.string(), stage: z.enum(STAGES) }),
  z.object({ kind: z.literal('record'), migration: z.string() }),
]);
export type Task = z.infer<typeof taskSchema>;

/** The open attempt, with what carries over from earlier ones in the same visit. */
const attemptSchema = z.object({
  /** Counted through the whole run; it names the attempt's folder. */
  number: z.number(),
  /** The number of the visit's first attempt. */
  first: z.number(),
  /** Attempts used in this visit, this one included. */
  used: z.number(),
  /** Rejections that only asked something, and so used no attempt. */
  questions: z.number(),
  target: targetSchema,
  /** What the scan said of the target when the visit began. */
  scan: z.array(z.string()).optional(),
  ownership: ownershipSchema,
  followUp: followUpSchema.optional(),
  task: taskSchema.optional(),
  /** While it is out with a job: where its edits are, on `ownership.base`, and what it has cost. */
  away: z.object({ job: z.number(), root: z.string(), usage: usageSchema.optional() }).optional(),
  /** A hash of each file of a migration that the engine has written for this pass through the gate. */
  booked: z.record(z.string(), z.string()).optional(),
  /** For breaking soft rules, by id. */
  reasons: z.record(z.string(), z.string()).optional(),
  /** Kept so that a review does not cost the evidence twice. */
  measured: z.object({ tree: z.string(), evidence: evidenceSchema }).optional(),
  /** The change that waits for a reviewer. */
  review: z
    .object({
      tree: z.string(),
      files: z.array(z.string()),
      answer: z.object({ summary: z.string(), why: z.string() }),
    })
    .optional(),
  lastRejection: z.object({ attempt: z.number(), problems: z.array(problemSchema) }).optional(),
  /** Written before the branch moves, so that after a crash the branch can be asked whether it did. */
  landing: visitSchema.optional(),
  /** Written before files are put back, so that a rollback cut short is finished, not judged. */
  rollingBack: z.object({ snapshot: z.string(), fingerprints: z.record(z.string(), z.string()) }).optional(),
});
export type Attempt = z.infer<typeof attemptSchema>;

const verdictSchema = z.object({
  /** `noted` is for an answer that leads to no commit. */
  verdict: z.enum(['committed', 'rejected', 'held', 'unchanged', 'review', 'noted']),
  problems: z.array(problemSchema),
  commit: z.string().optional(),
  subject: z.string().optional(),
  diffstat: visitSchema.shape.diffstat,
  evidence: evidenceSchema.optional(),
  /** For `held`: its id, and whether the next step asks for tests that could let it in. */
  held: z.string().optional(),
  testsFirst: z.boolean().optional(),
  /** Whether the edits stay, for a mend or a review. */
  attemptOpen: z.boolean().optional(),
  rolledBack: z.boolean().optional(),
  snapshot: z.string().optional(),
});
export type Verdict = z.infer<typeof verdictSchema>;

export const stateSchema = z.object({
  /** How many of the charter's targets have been taken. */
  cursor: z.number(),
  /** Targets that got a commit and come round again, after the charter's. */
  again: z.array(targetSchema),
  attemptsOpened: z.number(),
  attempt: attemptSchema.optional(),
  /** Attempts whose edits are being made in a job's worktree. */
  out: z.array(attemptSchema).optional(),
  /** Targets that were too near one of those. They come first once they are not. */
  passedOver: z.array(targetSchema).optional(),
  /** Comes before the queue. */
  followUp: followUpSchema.optional(),
  visits: z.array(visitSchema),
  /** Given again to a call whose answer was lost. */
  lastVerdict: verdictSchema.optional(),
  consecutiveFailures: z.number(),
  /** The latest result of each validation command on a commit of the branch. */
  baselines: z.array(z.object({ commit: z.string(), outcome: outcomeSchema })),
  /** Ignored files that a rejected attempt made, on which no later one may rest. */
  suspectIgnored: z.array(z.string()),
  /** The command that last built ignored files in the checkout, if it did so from a change that did not land. */
  builtFromRejected: z.string().optional(),
  skipped: z.array(skippedSchema),
  flakyTests: z.array(z.string()),
  notices: z.array(z.string()),
  /** Migrations that this run leaves alone from now on. */
  setAside: z.array(z.string()).optional(),
  /** A failed visit that its manifest has still to be told of. */
  setback: z.object({ migration: z.string(), reason: z.string() }).optional(),
  /** The phase that a scout has just found ready. */
  ready: targetSchema.shape.phase,
  /** The cursor of the target that needs no plan. */
  classified: z.number().optional(),
  /** A target whose cleanup grew too big, and may become a plan. */
  outgrown: z.object({ target: targetSchema, why: z.string() }).optional(),
  usage: usageSchema.optional(),
  /** Spent since the last visit ended. */
  visitUsage: usageSchema.optional(),
  /** The target whose visit the run's end cut short, with which a resumed run begins. */
  cutShort: targetSchema.optional(),
  done: endingSchema.optional(),
  endedAt: z.string().optional(),
});
export type RunState = z.infer<typeof stateSchema>;

export function initialState(): RunState {
  return {
    cursor: 0,
    again: [],
    attemptsOpened: 0,
    visits: [],
    consecutiveFailures: 0,
    baselines: [],
    suspectIgnored: [],
    skipped: [],
    flakyTests: [],
    notices: [],
  };
}
