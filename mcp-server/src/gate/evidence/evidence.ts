import * as z from 'zod';

/** Strongest first. */
export const LEVELS = ['inert', 'pinned', 'unknown', 'run', 'unseen'] as const;
export type Level = (typeof LEVELS)[number];

const functionEvidenceSchema = z.object({
  file: z.string(),
  name: z.string(),
  line: z.number(),
  level: z.enum(LEVELS),
  /** What showed it, or what is missing. A short clause. */
  how: z.string(),
  /** What a new test should cover: lines that nothing reached, and probes that no test noticed. */
  gaps: z.array(z.string()).optional(),
});
export type FunctionEvidence = z.infer<typeof functionEvidenceSchema>;

export const evidenceSchema = z.object({
  /** The weakest of the functions' levels. */
  level: z.enum(LEVELS),
  functions: z.array(functionEvidenceSchema),
  /** Inputs on which old and new agreed. */
  inputs: z.number(),
  probes: z.object({ caught: z.number(), total: z.number() }),
  /** What it cost: runs of the tests that reach the change, and time in all. */
  testRuns: z.number(),
  seconds: z.number(),
});
export type Evidence = z.infer<typeof evidenceSchema>;

export function weakest(levels: Level[]): Level {
  return LEVELS.findLast((level) => levels.includes(level)) ?? 'inert';
}
