import { join } from 'node:path';
import { looksGenerated } from '../analysis/file-kinds.ts';
import { isRegular } from '../git/objects.ts';
import { startOf, statOf } from '../system/files.ts';
import { decode, isBinary, MEGABYTE } from '../system/text.ts';
import type { Inventory } from './inventory.ts';
import type { Skipped } from './target.ts';
import { findUnwanted } from './unwanted.ts';

const MAX_TARGET_BYTES: number = MEGABYTE;
const SNIFFED_BYTES = 8192;

const REASONS = {
  uncommitted: 'has uncommitted changes; commit or stash them to have it cleaned',
  unwatched: 'is outside the sparse checkout, or marked skip-worktree or assume-unchanged',
  'not-a-file': 'is a link or a submodule',
  unreadable: 'cannot be read',
  binary: 'is binary',
  ignored: 'is ignored',
  excluded: 'is excluded by the settings',
  vendored: 'is vendored',
  generated: 'is generated',
  'too-large': 'is larger than 1 MB',
  empty: 'is empty',
} as const;
type Reason = keyof typeof REASONS;

export function skip(path: string, code: Reason): Skipped {
  return { path, code, reason: REASONS[code] };
}

function sniff(path: string): Buffer | undefined {
  try {
    return startOf(path, SNIFFED_BYTES);
  } catch {
    return undefined;
  }
}

export interface Screening {
  files: string[];
  /** These are tried even if vendored, generated, excluded or large: the user asked for them by name. */
  spelledOut: Set<string>;
  exclude?: string[];
}

/** Why each file that cannot be a target is left out. */
export async function screen(
  inventory: Inventory,
  { files, spelledOut, exclude }: Screening,
): Promise<Map<string, Skipped>> {
  const { repo, status, tracked } = inventory;
  const unwanted = await findUnwanted(repo, files, exclude);
  const uncommitted = new Set(status.changes.map(({ path }) => path));

  const unwantedByContent = (path: string, start: Buffer): Reason | undefined => {
    if (start.length === 0) return 'empty';
    if (unwanted.markedGenerated(path) ?? looksGenerated(path, decode(start))) return 'generated';
    return (statOf(join(repo.root, path))?.size ?? 0) > MAX_TARGET_BYTES ? 'too-large' : undefined;
  };
  const unclaimable = (path: string): Reason | undefined => {
    const file = tracked.get(path);
    if (!file || uncommitted.has(path)) return 'uncommitted';
    if (file.unwatched) return 'unwatched';
    return isRegular(file) ? undefined : 'not-a-file';
  };
  const reasonFor = (path: string): Reason | undefined => {
    const chosen = spelledOut.has(path);
    const early = (chosen ? undefined : unwanted.why(path)) ?? unclaimable(path);
    if (early) return early;
    const start = sniff(join(repo.root, path));
    if (!start) return 'unreadable';
    if (isBinary(start)) return 'binary';
    return chosen ? undefined : unwantedByContent(path, start);
  };
  return new Map(
    files.flatMap((path) => {
      const reason = reasonFor(path);
      return reason ? [[path, skip(path, reason)] as const] : [];
    }),
  );
}
