import * as z from 'zod';
import { SCAN_MODES } from '../analysis/scan/finding.ts';
import { clip, listed, oneLine } from '../system/wording.ts';

export const targetSchema = z.object({
  /** Empty for a scope instruction that stands alone. */
  files: z.array(z.string()),
  description: z.string().optional(),
  scoping: z.string().optional(),
  model: z.string().optional(),
  effort: z.string().optional(),
  /** Why it is in the queue. */
  why: z.string(),
  /** An entry of a targets file does not come round again after a commit. */
  once: z.boolean().optional(),
  /** Named outright, so tried whatever the ledger says. */
  named: z.boolean().optional(),
  /** The code that imports its files. Only a run with jobs has asked. */
  dependents: z.array(z.string()).optional(),
  phase: z.object({ migration: z.string(), name: z.string() }).optional(),
});
export type Target = z.infer<typeof targetSchema>;

export const skippedSchema = z.object({ path: z.string(), code: z.string(), reason: z.string() });
export type Skipped = z.infer<typeof skippedSchema>;

/** Which findings a run is about. `removable` is the dead code that needs no model. */
export const focusSchema = z.enum([...SCAN_MODES, 'removable']);
export type Focus = z.infer<typeof focusSchema>;

/** What the user asked to have cleaned. The first source that is given wins. */
export interface Targeting {
  /** A targets file, or its entries. */
  targets?: string | Record<string, unknown>[];
  globs?: string[];
  extensions?: string[];
  paths?: string[];
  scopeInstruction?: string;
  focus?: Focus;
  /** The folder that relative paths are tried from, before the repository's root. */
  from?: string;
}

export function targetLabel({
  files,
  description,
  phase,
}: Pick<Target, 'files' | 'description' | 'phase'>): string {
  if (phase) return oneLine(`${phase.migration}/${phase.name}`);
  return files.length > 0 ? listed(files, 3) : clip(oneLine(description ?? ''), 80);
}
