import * as z from 'zod';
import { oneLine } from '../system/wording.ts';

export const problemSchema = z.object({
  code: z.string(),
  file: z.string().optional(),
  line: z.number().optional(),
  message: z.string(),
  /** The way to mend it. */
  mend: z.string(),
  /** Output that explains it, and the log that holds the rest. */
  output: z.string().optional(),
  log: z.string().optional(),
  /** It finds no fault, but only a person may let the change in. */
  needsPerson: z.boolean().optional(),
});
export type Problem = z.infer<typeof problemSchema>;

export function describeProblem({ code, message, mend }: Problem): string {
  return oneLine(`${code}: ${message} ${mend}`);
}

/** Whether it only asks the agent something, and finds no fault in the change. */
export function isQuestion({ code }: Problem): boolean {
  return code === 'unclaimed-change' || code === 'base-moved' || code === 'taste-reason';
}

/** Whether any finds a fault, and does not only ask for a person. */
export function hasFault(problems: Problem[]): boolean {
  return problems.some(({ needsPerson }) => !needsPerson);
}
