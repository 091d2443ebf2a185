import { appendFileSync } from 'node:fs';
import * as z from 'zod';
import type { Entry } from '../git/objects.ts';
import { type Repository, sharedStatePath } from '../git/repository.ts';
import { shortHash } from '../system/folders.ts';
import { parseOrUndefined } from '../system/json.ts';
import { type Notify, refuseNewer, writeAtomically } from '../system/stored.ts';
import { MEGABYTE, readText } from '../system/text.ts';
import { count } from '../system/wording.ts';
import type { Target, Targeting } from './target.ts';

// One line a visit, only ever appended, so that runs in several worktrees need no lock between them.

const FORMAT_VERSION = 1;

const lineSchema = z.object({
  version: z.number(),
  key: z.string(),
  files: z.array(z.string()),
  outcome: z.string(),
  at: z.string(),
});
export type Tried = z.infer<typeof lineSchema>;

function ledgerPath(repo: Repository): string {
  return sharedStatePath(repo, 'ledger.jsonl');
}

/** Stands for this request on this content: another instruction or focus, or any edit, makes a target new again. */
export function ledgerKey(
  target: Target,
  content: Pick<Entry, 'path' | 'id'>[],
  { scopeInstruction, focus = 'full' }: Pick<Targeting, 'scopeInstruction' | 'focus'>,
): string {
  const files = content.map(({ path, id }) => `${id} ${path}`).sort();
  return shortHash(JSON.stringify([files, target.description, target.scoping, scopeInstruction, focus]));
}

export function readLedger(repo: Repository, notify: Notify): Map<string, Tried> {
  const path = ledgerPath(repo);
  const tried = new Map<string, Tried>();
  const sound: string[] = [];
  const corrupt: string[] = [];
  for (const line of (readText(path, 256 * MEGABYTE) ?? '').split('\n').filter(Boolean)) {
    const value = parseOrUndefined(line);
    refuseNewer(path, value, FORMAT_VERSION);
    const entry = lineSchema.safeParse(value).data;
    if (entry) tried.set(entry.key, entry);
    (entry ? sound : corrupt).push(`${line}\n`);
  }
  if (corrupt.length > 0) {
    const aside = `${path}.corrupt-${Date.now()}`;
    writeAtomically(aside, corrupt.join(''));
    writeAtomically(path, sound.join(''));
    notify(
      `The ledger had ${count(corrupt.length, 'corrupt line')}, now set aside in ${aside}. Those targets may be tried again.`,
    );
  }
  return tried;
}

export function recordTried(repo: Repository, entry: Pick<Tried, 'key' | 'files' | 'outcome'>): void {
  const line: Tried = { version: FORMAT_VERSION, ...entry, at: new Date().toISOString() };
  appendFileSync(ledgerPath(repo), `${JSON.stringify(line)}\n`);
}
