import { join } from 'node:path';
import { checkoutsOn, tipOf } from '../../git/branches.ts';
import { moveBranch } from '../../git/commits.ts';
import { compareTrees, MODE } from '../../git/objects.ts';
import { isIgnored, readStatus, type Status } from '../../git/status.ts';
import { switchTrees } from '../../git/user-index.ts';
import { RatchetError } from '../../system/errors.ts';
import { realPathOf, statOf } from '../../system/files.ts';
import { listed } from '../../system/wording.ts';
import { requirePosition } from '../ready.ts';
import type { Run } from '../run.ts';

export interface Move {
  branch: string;
  from: string;
  /** A commit or, for a question, a tree. */
  to: string;
}

export function branchMoved(branch: string): RatchetError {
  return new RatchetError(
    'base-moved',
    `The branch ${branch} moved meanwhile, so nothing was changed.`,
    'Finish again.',
  );
}

function overlap(one: string, other: string): boolean {
  return `${one}/`.startsWith(`${other}/`) || `${other}/`.startsWith(`${one}/`);
}

/** Git itself would write over an ignored file without a word. */
async function workInTheWay({ repo }: Run, status: Status, { from, to }: Move): Promise<string[]> {
  const { changes } = await compareTrees(repo, from, to);
  const added = changes.filter(({ before }) => before.mode === MODE.absent).map(({ path }) => path);
  const uncommitted = status.changes.map(({ path }) => path);
  return [
    ...uncommitted.filter((path) => changes.some((change) => overlap(path, change.path))),
    ...added.filter((path) =>
      statOf(join(repo.root, path))
        ? isIgnored(status, path) || status.ignored.some((entry) => entry.startsWith(`${path}/`))
        : status.ignored.some((entry) => path.startsWith(`${entry}/`)),
    ),
  ];
}

/** Refuses a move that would harm a checkout. Says whether this one is on the branch. */
export async function checkMove(run: Run, move: Move): Promise<boolean> {
  const { repo } = run;
  const folders = await checkoutsOn(repo, move.branch);
  const elsewhere = folders.find((folder) => realPathOf(folder) !== repo.root);
  if (elsewhere) {
    throw new RatchetError(
      'branch-checked-out',
      `The branch ${move.branch} is checked out in ${elsewhere}, so it was left as it is.`,
      statOf(elsewhere)
        ? `Run \`ratchet finish ${run.id}\` in that folder, or save what is in it and remove it with \`git worktree remove\`.`
        : 'That folder is gone: run `git worktree prune`, and finish again.',
    );
  }
  if (folders.length === 0) return false;
  const status = await readStatus(repo);
  requirePosition(status);
  const inTheWay = await workInTheWay(run, status, move);
  if (inTheWay.length === 0) return true;
  throw new RatchetError(
    'uncommitted-work',
    `${listed(inTheWay)} has uncommitted work that would be overwritten, so nothing was changed.`,
    'Commit, stash or move it, and finish again.',
  );
}

/** Moves a branch, and with it this checkout's files if it is on it, which is what it gives. */
export async function moveWithFiles(run: Run, move: Move, reason: string): Promise<boolean> {
  const { repo, caller } = run;
  const isHere = await checkMove(run, move);
  if ((await tipOf(repo, move.branch)) !== move.from) throw branchMoved(move.branch);
  caller.signal?.throwIfAborted();
  if (isHere) await switchTrees(repo, move.from, move.to);
  try {
    if (await moveBranch(repo, { ...move, reason })) return isHere;
    throw branchMoved(move.branch);
  } catch (error) {
    if (isHere)
      await switchTrees(repo, move.to, 'HEAD').catch(() =>
        caller.notify('The change is left in the files, uncommitted; see `git status`.'),
      );
    throw error;
  }
}
