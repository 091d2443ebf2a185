import { dirname } from 'node:path';
import { compareTrees } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import { saveSnapshot } from '../../git/snapshots.ts';
import { readStatus } from '../../git/status.ts';
import { addWorktree, forceCheckout, removeWorktree } from '../../git/worktrees.ts';
import { removeFile, statOf } from '../../system/files.ts';
import { oneLine } from '../../system/wording.ts';
import { targetLabel } from '../../targets/target.ts';
import { ValidationMemory } from '../../validation/memory.ts';
import { isArtefact } from '../../validation/validate-tree.ts';
import { queuedTarget } from '../queue.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import { borrowDependencies } from '../worktree/furnish.ts';
import { folderInCache, ownWorktree } from '../worktree/places.ts';

// Each job has a worktree, in which an agent edits. Nothing is judged or committed there.

/** They stay the same for as long as they exist, and opening one costs two processes. */
const opened: Map<string, Repository> = new Map();

function folderOf(run: Run, job: number): string {
  return folderInCache(run.repo, `${run.id}-job-${job}`);
}

export async function jobWorktree(run: Run, job: number): Promise<Repository | undefined> {
  const folder = folderOf(run, job);
  const repo = (statOf(folder) && opened.get(folder)) || (await ownWorktree(folder));
  if (repo) opened.set(folder, repo);
  return repo;
}

/** What differs there from `base`, also where the agent has committed it. */
export async function editsIn(run: Run, worktree: Repository, base: string): Promise<string[]> {
  const { head = base, changes } = await readStatus(worktree);
  const committed = head === base ? [] : (await compareTrees(worktree, base, head)).changes;
  const own = new ValidationMemory(worktree, run.caller.notify);
  const edited = changes.filter((change) => !isArtefact(run.memory, change) && !isArtefact(own, change));
  return [...new Set([...edited, ...committed].map(({ path }) => path))];
}

/** The job's worktree with exactly `commit` in it. What it held has been brought in, or saved. */
export async function cleanWorktree(run: Run, job: number, commit: string): Promise<Repository> {
  const existing = await jobWorktree(run, job);
  if (existing) {
    await forceCheckout(existing, commit);
    for (const path of await editsIn(run, existing, commit)) removeFile(existing.root, path);
    return existing;
  }
  await removeWorktree(run.repo, folderOf(run, job));
  const made = await addWorktree(run.repo, folderOf(run, job), { commit });
  await borrowDependencies(run.repo, made);
  const borrowed = (await readStatus(made)).changes.map(({ path }) => path);
  new ValidationMemory(made, run.caller.notify).learnArtefacts(borrowed);
  return made;
}

export async function saveEdits(
  run: Run,
  attempt: Attempt,
  worktree: Repository,
  reason: string,
): Promise<string | undefined> {
  const { base } = attempt.ownership;
  return saveSnapshot(worktree, {
    name: `${run.id}/${attempt.number}`,
    base,
    paths: await editsIn(run, worktree, base),
    reason: oneLine(`${reason}: ${targetLabel(attempt.target)}`),
  });
}

export async function removeJobFolders(run: Run): Promise<void> {
  for (let job = 1; job <= (run.charter.options.jobs ?? 0); job++) {
    const folder = folderOf(run, job);
    opened.delete(folder);
    if (statOf(dirname(folder))) await removeWorktree(run.repo, folder);
  }
}

/** Saves what each job was at work on, and puts its target back in the queue. */
export async function callJobsOff(run: Run): Promise<void> {
  const { state } = run;
  for (const attempt of state.out ?? []) {
    const worktree = attempt.away && (await jobWorktree(run, attempt.away.job));
    const snapshot = worktree && (await saveEdits(run, attempt, worktree, 'Interrupted'));
    if (snapshot)
      run.notify(`The unfinished edits to ${targetLabel(attempt.target)} are in the snapshot ${snapshot}.`);
    state.passedOver = [queuedTarget(attempt) ?? [], state.passedOver ?? []].flat();
    state.out = state.out?.filter((each) => each !== attempt);
    run.save();
  }
  await removeJobFolders(run);
}
