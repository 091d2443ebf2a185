import { RUN_TRAILER } from '../../gate/message.ts';
import { onBranchesWithTrailer } from '../../git/batches.ts';
import type { Repository } from '../../git/repository.ts';
import { listSnapshots } from '../../git/snapshots.ts';
import type { Standing } from '../../report/report.ts';
import { shortId } from '../../system/wording.ts';
import { UNDO_TRAILER } from '../undo/revert.ts';

export type StandingOf = (commit: string) => Standing;

/** What has become of Ratchet's commits. An undo leaves either a revert or a snapshot. */
export async function readStandings(repo: Repository): Promise<StandingOf> {
  const [onBranches, snapshots] = await Promise.all([
    onBranchesWithTrailer(repo, [RUN_TRAILER, UNDO_TRAILER]),
    listSnapshots(repo),
  ]);
  const trailers = [...onBranches.values()].flatMap((facts) => facts.trailers);
  const reverted = new Set(trailers.flatMap(([key, value]) => (key === UNDO_TRAILER ? [value] : [])));
  const removed = new Set(snapshots.flatMap(({ ref }) => /\/undone-([0-9a-f]+)/.exec(ref)?.[1] ?? []));
  return (commit) => {
    if (reverted.has(commit)) return 'undone';
    if (onBranches.has(commit)) return 'kept';
    return removed.has(shortId(commit)) ? 'undone' : 'adrift';
  };
}
