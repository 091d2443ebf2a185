import { appendFileSync, mkdirSync } from 'node:fs';
import * as z from 'zod';
import { type Repository, sharedStatePath } from '../../git/repository.ts';
import { parseOrUndefined } from '../../system/json.ts';
import { refuseNewer } from '../../system/stored.ts';
import { MEGABYTE, readText } from '../../system/text.ts';

// Only ever appended to, as the ledger is. The last line with an id is the one that counts.

const FORMAT_VERSION = 1;

/** A cleanup that a person turned down. */
const refusalSchema = z.object({
  /** The commit, or the held change. */
  id: z.string(),
  how: z.enum(['undone', 'dropped', 'reverted']),
  at: z.string(),
  summary: z.string(),
  reason: z.string().optional(),
  files: z.array(z.string()),
  /** See `marksOf`. */
  marks: z.array(z.string()),
  /** A person has since said that it may be offered again. */
  forgotten: z.boolean().optional(),
});
export type Refusal = z.infer<typeof refusalSchema>;

function refusalsPath(repo: Repository): string {
  return sharedStatePath(repo, 'refusals.jsonl');
}

/** Oldest first, and the forgotten ones too. A line that a crash cut short is passed over. */
export function allRefusals(repo: Repository): Refusal[] {
  const path = refusalsPath(repo);
  const byId = new Map<string, Refusal>();
  for (const line of (readText(path, 256 * MEGABYTE) ?? '').split('\n')) {
    const value = parseOrUndefined(line);
    refuseNewer(path, value, FORMAT_VERSION);
    const refusal = refusalSchema.safeParse(value).data;
    if (refusal) byId.set(refusal.id, refusal);
  }
  return [...byId.values()];
}

export function standingRefusals(repo: Repository): Refusal[] {
  return allRefusals(repo).filter(({ forgotten }) => !forgotten);
}

export function saveRefusal(repo: Repository, refusal: Refusal): void {
  mkdirSync(sharedStatePath(repo), { recursive: true });
  appendFileSync(refusalsPath(repo), `\n${JSON.stringify({ version: FORMAT_VERSION, ...refusal })}`);
}
