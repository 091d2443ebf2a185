import * as z from 'zod';
import { SCAN_MODES } from '../analysis/scan/finding.ts';
import { MAX_TEXT_LENGTH } from '../settings/schema.ts';
import { succeeded } from '../system/run-process.ts';
import type { Resolution } from '../targets/resolve.ts';
import { MAX_ENTRIES } from '../targets/targets-file.ts';
import type { Outcome } from '../validation/outcome.ts';

// What several tools take and give.

const list: z.ZodOptional<z.ZodArray<z.ZodString>> = z
  .array(z.string().min(1).max(4096))
  .max(MAX_ENTRIES)
  .optional();

export const targetingShape = {
  targets: z
    .union([z.string().min(1), z.array(z.looseObject({})).max(MAX_ENTRIES)])
    .optional()
    .describe(
      'A JSON Lines file of {description, files, scoping?}, or an array of such entries. Each is visited once. Wins over the next three.',
    ),
  globs: list.describe('Each matching file is a target. Wins over the next two.'),
  extensions: list.describe('Each file with one of these endings is a target. Wins over paths.'),
  paths: list.describe('Each file in a folder is a target; files that are named form one target together.'),
  mode: z
    .enum(SCAN_MODES)
    .optional()
    .describe('Visit only the files of a folder that have findings of this scan mode.'),
  scopeInstruction: z
    .string()
    .trim()
    .max(MAX_TEXT_LENGTH)
    .optional()
    .describe("The user's wishes, for every brief. With no files, it is the one target."),
};

/** The same arguments, without the descriptions that another tool's listing has paid for. */
export function undescribed<Shape extends Record<string, z.ZodType>>(shape: Shape): Shape {
  return Object.fromEntries(
    Object.entries(shape).map(([name, schema]) => [name, schema.describe('')]),
  ) as Shape;
}

export function showResolution({ targets, skipped, withoutFindings }: Resolution): object {
  return {
    targetCount: targets.length,
    targets: targets.map(({ files, description, why }) => ({ files, description, why })),
    withoutFindings,
    skippedCount: skipped.length,
    skipped,
  };
}

export function showOutcome(outcome: Outcome): object {
  const { command, exitCode, limit, seconds, results, noTests, flaky, digest, log, onCopy } = outcome;
  const passed = succeeded(outcome);
  return {
    passed,
    command,
    exitCode,
    timedOut: limit?.kind,
    seconds,
    tests: results,
    warning: noTests ? 'The suite found no tests, so a green run shows little.' : undefined,
    flaky: flaky.length > 0 ? flaky : undefined,
    onCopy,
    digest: passed ? undefined : digest,
    log,
  };
}
