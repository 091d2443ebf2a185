import type { Repository } from '../../git/repository.ts';
import { textAt, unmergedBranches } from '../../git/search.ts';
import { timeOf } from '../../migrations/formats.ts';
import { MANIFEST_FILE } from '../../migrations/store.ts';
import { isRecord, parseOrUndefined } from '../../system/json.ts';
import type { MigrationLine } from './show.ts';

/** A worktree's run leaves its phases and deferrals on its own branch, where no later run would see them. */
export async function whyElsewhere(
  repo: Repository,
  folder: string,
  lastTouch: number,
): Promise<string | undefined> {
  for (const branch of await unmergedBranches(repo, 'ratchet')) {
    const theirs = parseOrUndefined(await textAt(repo, branch, `${folder}/${MANIFEST_FILE}`));
    if (isRecord(theirs) && timeOf(String(theirs.last_touch)) > lastTouch)
      return `It has gone on in the branch ${branch}. Merge or discard that first; see \`ratchet finish\`.`;
  }
  return undefined;
}

export async function withBranchesSeen(repo: Repository, lines: MigrationLine[]): Promise<MigrationLine[]> {
  const seen: MigrationLine[] = [];
  for (const line of lines) {
    const reason = line.lastTouch && (await whyElsewhere(repo, line.folder, timeOf(line.lastTouch)));
    seen.push(reason ? { ...line, standing: 'awaiting-person', reason } : line);
  }
  return seen;
}
