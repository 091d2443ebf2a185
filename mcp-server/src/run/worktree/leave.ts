import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { readStatus } from '../../git/status.ts';
import { dropBranchAt, linkedWorktrees, markOf, removeWorktree } from '../../git/worktrees.ts';
import { statOf } from '../../system/files.ts';
import { listed } from '../../system/wording.ts';
import { ValidationMemory } from '../../validation/memory.ts';
import { peoplesChanges } from '../../validation/validate-tree.ts';
import { withCheckout } from '../access.ts';
import type { Caller } from '../caller.ts';
import { type Current, currentRun } from '../owner.ts';
import { recover } from '../start.ts';
import type { Charter } from '../state.ts';
import { ownWorktree } from './places.ts';

/** Longer than any set-up may take. */
const UNUSED_MS = 3_600_000;

/** Removes a run's worktree, unless work is in it. Its branch stays if it has moved. */
export async function leaveWorktree({ repo, notify }: Caller, charter: Charter | undefined): Promise<void> {
  const { branch, root = charter?.root } = markOf(repo) ?? {};
  if (!branch) return;
  // A person who has moved or locked it has made it theirs.
  if (repo.root !== root || statOf(join(repo.gitDir, 'locked')))
    return notify(`The worktree ${repo.root} stays, since someone has moved or locked it.`);
  const status = await readStatus(repo);
  const work = peoplesChanges(new ValidationMemory(repo, notify), status).map(({ path }) => path);
  if (work.length > 0 || status.branch !== branch || status.underWay) {
    const why =
      work.length > 0 ? `${listed(work, 3)} has uncommitted changes` : 'someone is at work with git there';
    return notify(`The worktree ${repo.root} stays, since ${why}. \`git worktree remove\` removes it.`);
  }
  await removeWorktree(repo, repo.root);
  if (charter?.base) await dropBranchAt(repo, branch, charter.base);
}

function isAbandoned(repo: Repository, current: Current | undefined): boolean {
  const mark = markOf(repo);
  if (!mark?.branch) return false;
  return current ? current.driver === 'terminal' && !current.alive : Date.now() - mark.madeAt > UNUSED_MS;
}

/** Recovers and removes the worktrees of runs that were killed. */
export async function sweepWorktrees(caller: Caller): Promise<void> {
  for (const folder of await linkedWorktrees(caller.repo)) {
    const repo = await ownWorktree(folder);
    const there = repo && { ...caller, repo };
    const current = there && currentRun(there);
    if (!there || !isAbandoned(there.repo, current)) continue;
    await withCheckout(there, ({ alive }) => alive, recover);
    await leaveWorktree(there, current?.run.charter);
  }
}
