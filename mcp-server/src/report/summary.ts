import { join } from 'node:path';
import * as z from 'zod';
import { evidenceSchema } from '../gate/evidence/evidence.ts';
import { problemSchema } from '../gate/problem.ts';
import { type Format, writeStored } from '../system/stored.ts';
import { skippedSchema } from '../targets/target.ts';
import { usageSchema } from './usage.ts';

export const visitSchema = z.object({
  target: z.string(),
  files: z.array(z.string()),
  outcome: z.enum(['committed', 'held', 'nothing-to-do', 'unchanged', 'gave-up', 'failed', 'interrupted']),
  attempts: z.number(),
  why: z.string().optional(),
  commit: z.string().optional(),
  subject: z.string().optional(),
  diffstat: z.object({ files: z.number(), insertions: z.number(), deletions: z.number() }).optional(),
  /** Of the last attempt. */
  problems: z.array(problemSchema).optional(),
  snapshot: z.string().optional(),
  evidence: evidenceSchema.optional(),
  /** The id of the held change. */
  held: z.string().optional(),
  /** Work on a held change, which counts as no visit of its own. */
  followUp: z.enum(['tests', 'retry', 'accept', 'mend']).optional(),
  /** Work that changes no code. Of these, only a stage of planning counts as a visit. */
  task: z.enum(['classify', 'ready', 'plan', 'record']).optional(),
  migration: z.string().optional(),
  /** Spent since the visit before it ended. */
  usage: usageSchema.optional(),
});
export type Visit = z.infer<typeof visitSchema>;

export const endingSchema = z.object({
  reason: z.enum([
    'no-targets-left',
    'max-refactors',
    'stopped',
    'max-cost',
    'max-tokens',
    'until',
    'usage-limit',
    'host-unavailable',
    'max-consecutive-failures',
    'red-baseline',
    'branch-changed',
    'base-moved',
    'interrupted',
    'error',
  ]),
  message: z.string(),
});
export type Ending = z.infer<typeof endingSchema>;

const summarySchema = z.object({
  run: z.string(),
  repo: z.string(),
  branch: z.string(),
  /** For a run on a branch of Ratchet's own: the person's checkout, and the branch that it was on. */
  worktree: z.object({ home: z.string(), baseBranch: z.string().optional() }).optional(),
  startedAt: z.string(),
  endedAt: z.string().optional(),
  done: endingSchema.optional(),
  validationCommand: z.string(),
  counts: z.object({
    visits: z.number(),
    attempts: z.number(),
    commits: z.number(),
    failed: z.number(),
    held: z.number().default(0),
    targetsLeft: z.number(),
  }),
  usage: usageSchema.optional(),
  visits: z.array(visitSchema),
  skipped: z.array(skippedSchema),
  flakyTests: z.array(z.string()),
  knownFailures: z.array(z.string()),
  notices: z.array(z.string()),
  /** The folder with this summary, the events, the log and each attempt's output. */
  logs: z.string(),
});
export type Summary = z.infer<typeof summarySchema>;

const SUMMARY: Format<Summary> = { version: 1, schema: summarySchema };

const GOOD_ENDINGS: Ending['reason'][] = [
  'no-targets-left',
  'max-refactors',
  'stopped',
  'max-cost',
  'max-tokens',
  'until',
  'usage-limit',
];

export function writeSummary(summary: Summary): void {
  writeStored(join(summary.logs, 'summary.json'), SUMMARY, summary);
}

export function endedWell({ reason }: Ending): boolean {
  return GOOD_ENDINGS.includes(reason);
}
