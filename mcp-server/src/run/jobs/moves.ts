import { openOwnership, sortChanges } from '../../gate/ownership.ts';
import type { Problem } from '../../gate/problem.ts';
import { putBack, saveFiles } from '../../gate/rollback.ts';
import { compareTrees } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import { isIgnored, readStatus, type Status } from '../../git/status.ts';
import { isObstructed, readWorkingFile, writeWorkingFile } from '../../git/working-files.ts';
import { RatchetError } from '../../system/errors.ts';
import { isFileAt, removeFile } from '../../system/files.ts';
import { listed } from '../../system/wording.ts';
import { withRun } from '../access.ts';
import { checkoutOf } from '../attempt/claims.ts';
import { closeAttempt } from '../attempt/end-visit.ts';
import { watchCheckout } from '../attempt/opening.ts';
import { reject } from '../attempt/reject.ts';
import type { Caller } from '../caller.ts';
import { rebuild } from '../checks.ts';
import { requirePosition, whyOffBranch } from '../ready.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import { cleanWorktree, editsIn, jobWorktree, saveEdits } from './folders.ts';

// An attempt goes out to a job for its edits, and comes back in to meet the gate on the branch as it then stands.

function copyFiles(from: Repository, to: Repository, paths: string[]): void {
  const files = paths.map((path) => ({ path, content: readWorkingFile(from, path) }));
  for (const { path, content } of files) if (!content) removeFile(to.root, path);
  for (const { path, content } of files) if (content) writeWorkingFile(to, path, content);
}

/** A phase, or a target with no files, may touch anything, and so has the branch to itself. */
export function canGoOut({ task, review, target }: Attempt): boolean {
  return !task && !review && !target.phase && target.files.length > 0;
}

/** Moves the open attempt to a job's worktree, with the edits that it is to mend. */
export async function sendOut(run: Run, attempt: Attempt, job: number): Promise<void> {
  const { repo, state } = run;
  const { base } = attempt.ownership;
  const worktree = await cleanWorktree(run, job, base);
  if (attempt.lastRejection || attempt.followUp) {
    const status = await readStatus(repo);
    const rollback = {
      repo,
      status,
      base,
      paths: sortChanges(checkoutOf(run, status), attempt.ownership).own,
    };
    const saved = await saveFiles(rollback, {
      name: `${run.id}/${attempt.number}-to-mend`,
      reason: 'Sent to a job to be mended',
    });
    copyFiles(repo, worktree, rollback.paths);
    await putBack(rollback, saved);
  }
  attempt.away = { job, root: worktree.root, usage: state.visitUsage };
  state.visitUsage = undefined;
  state.out = [...(state.out ?? []), attempt];
  closeAttempt(run, attempt);
}

/** Files that someone else has changed since the job began, which its versions would overwrite. */
async function overtaken(run: Run, status: Status, base: string, paths: string[]): Promise<string[]> {
  const { head } = requirePosition(status);
  const landed = head === base ? [] : (await compareTrees(run.repo, base, head)).changes;
  const changed = new Set([...landed, ...status.changes].map(({ path }) => path));
  const isInTheWay = (path: string): boolean =>
    run.charter.unwatched.includes(path) ||
    (isIgnored(status, path) && isFileAt(run.repo.root, path)) ||
    (isObstructed(run.repo, path) && !paths.some((other) => path.startsWith(`${other}/`)));
  return paths.filter((path) => changed.has(path) || isInTheWay(path));
}

function overtakenProblem(files: string[], snapshot: string | undefined): Problem {
  return {
    code: 'base-moved',
    file: files[0],
    message: `${listed(files)} was changed by someone else while you were at work, so your edits are set aside in ${snapshot}.`,
    mend: "Make the cleanup anew on today's code, without a file that has someone's uncommitted work, or give up.",
  };
}

/** Makes the job's attempt the open one, with its edits in the checkout. `false`: they no longer fit, and it is rejected. */
export function bringIn(caller: Caller, job: number): Promise<boolean> {
  return withRun(caller, async (run) => {
    const { repo, state } = run;
    const attempt = state.out?.find(({ away }) => away?.job === job);
    if (!attempt) return false;
    const worktree = await jobWorktree(run, job);
    if (!worktree)
      throw new RatchetError(
        'no-worktree',
        `The worktree ${attempt.away?.root} is gone.`,
        'Run again with --resume.',
      );
    if (state.builtFromRejected) await rebuild(run, state.builtFromRejected);
    const [status, paths] = await Promise.all([
      readStatus(repo),
      editsIn(run, worktree, attempt.ownership.base),
    ]);
    const off = whyOffBranch(status, run.charter.branch);
    if (off) throw off;
    const lost = await overtaken(run, status, attempt.ownership.base, paths);
    const snapshot = lost.length > 0 ? await saveEdits(run, attempt, worktree, 'Overtaken') : undefined;
    attempt.ownership = openOwnership(status, requirePosition(status), lost.length > 0 ? [] : paths);
    watchCheckout(run, attempt, status);
    state.attempt = attempt;
    state.visitUsage = attempt.away?.usage;
    state.lastVerdict = undefined;
    // It counts as out until its edits are whole here, so that a crash meanwhile still saves them from there.
    run.save();
    if (lost.length === 0) copyFiles(worktree, repo, paths);
    attempt.away = undefined;
    state.out = state.out?.filter((each) => each !== attempt);
    run.save();
    if (lost.length > 0) await reject(run, attempt, [overtakenProblem(lost, snapshot)]);
    return lost.length === 0;
  });
}
