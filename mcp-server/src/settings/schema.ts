import * as z from 'zod';
import { EFFORTS } from './effort.ts';
import { thresholdsSchema } from './thresholds.ts';

const AGENT_KINDS = ['builtin', 'claude', 'codex', 'command'] as const;
export const DEFAULT_EVIDENCE = 'pinned';
export const DEFAULT_REVIEW = 'risky';
export const MAX_TEXT_LENGTH = 20_000;

const commandSchema: z.ZodString = z
  .string()
  .trim()
  .min(1)
  .max(MAX_TEXT_LENGTH)
  .refine((text) => !text.includes('\0'), 'must not hold a NUL character');
const cap: z.ZodNumber = z.number().int().min(0).max(1_000_000);
const globs: z.ZodArray<z.ZodString> = z.array(z.string().min(1).max(1000)).max(1000);
const innerPath: z.ZodString = z
  .string()
  .trim()
  .min(1)
  .max(1000)
  .refine(
    (path) => !/^([/\\]|[a-z]:)|(^|[/\\])(\.\.|\.git)([/\\]|$)|^\.[/\\]*$|\0/i.test(path),
    'must be a path inside the repository, from its root',
  );
const seconds: z.ZodNumber = z.number().positive();

export const settingsSchema = z
  .object({
    validationCommand: commandSchema.describe("Shell command for the project's checks. Detected when unset."),
    validationTimeout: seconds.describe('Seconds that the checks may take in all.'),
    silenceTimeout: seconds.describe('Seconds that the checks may print nothing (default 300).'),
    allowRedBaseline: z.boolean().describe('Go on beside tests that already fail, and admit no new failure.'),
    evidence: z.enum(['pinned', 'run', 'off']).describe('The evidence that a commit needs (default pinned).'),
    review: z
      .enum(['always', 'risky', 'never'])
      .describe('When a reviewer is called (default risky: on weak evidence or a wide reach).'),
    testsFirst: z.boolean().describe('On weak evidence, ask for tests and try again (default true).'),
    maxRefactors: cap.describe('Visits to targets in a run; 0 is no limit.'),
    maxAttempts: cap.describe('Attempts in a visit (default 2); 0 is no limit.'),
    maxConsecutiveFailures: cap.describe(
      'Failed visits in a row that stop a run (default 3); 0 is no limit.',
    ),
    commitMessagePrefix: z
      .string()
      .trim()
      .min(1)
      .max(100)
      .describe('Starts each subject (default "refactor").'),
    exclude: globs.describe('Globs of files that are neither scanned nor targets.'),
    thresholds: thresholdsSchema,
    maxChangedLines: cap.describe('Size limit of one change; 0 is no limit.'),
    protectedPaths: globs.describe('Globs of files that no cleanup may change.'),
    tasteFile: innerPath.describe("The team's taste (default .ratchet/taste.md)."),
    liveMigrationsDir: innerPath.describe('The folder of migrations. Setting it switches them on.'),
    maxAllowedEffort: z.enum(EFFORTS).describe('A phase that needs more effort than this waits.'),
    setupCommand: commandSchema.describe('Shell command that installs dependencies in a worktree.'),
    model: z.string().trim().min(1).max(200).describe("The host's model."),
    effort: z.enum(EFFORTS).describe("The host's effort."),
    with: z
      .enum(AGENT_KINDS)
      .describe(
        'Who does the steps of a run from a terminal. `builtin`, the default, removes dead code with no model.',
      ),
    agentCommand: commandSchema.describe(
      'Shell command as the agent: brief on stdin, edits in place, last line is JSON.',
    ),
  })
  .partial();
export type Settings = z.infer<typeof settingsSchema>;

export const SETTING_NAMES: (keyof Settings)[] = settingsSchema.keyof().options;

/** The settings among `given` that have a value. */
export function definedSettings(given: Settings): Settings {
  return Object.fromEntries(
    SETTING_NAMES.filter((name) => given[name] !== undefined).map((name) => [name, given[name]]),
  );
}
