import { randomBytes } from 'node:crypto';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { resolveCommit } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import { readStatus } from '../../git/status.ts';
import { addWorktree, createBranch, dropBranchAt, hideFolder, removeWorktree } from '../../git/worktrees.ts';
import { definedSettings } from '../../settings/schema.ts';
import { loadSettings } from '../../settings/store.ts';
import { RatchetError } from '../../system/errors.ts';
import { entriesOf, statOf, typedPath } from '../../system/files.ts';
import { count } from '../../system/wording.ts';
import { commandNamesCheckout } from '../../validation/copy/copy.ts';
import { WORKTREES_FOLDER } from '../../validation/leftovers.ts';
import type { Caller } from '../caller.ts';
import { refuseNestedRun } from '../nesting.ts';
import type { StartRequest } from '../options.ts';
import { currentRun, runIsOpen, takeOwnership } from '../owner.ts';
import { requirePosition } from '../ready.ts';
import { Run } from '../run.ts';
import { type Started, startRun } from '../start.ts';
import { furnish } from './furnish.ts';
import { sweepWorktrees } from './leave.ts';
import { folderInCache, ownWorktree, pointAt, runAway, workplaceOf } from './places.ts';

/** The request as the person meant it in their checkout, whose uncommitted settings and targets file count too. */
function translated(home: Caller, worktree: Repository, request: StartRequest): StartRequest {
  const { root } = home.repo;
  const { from = root, targets, paths } = request;
  const moved = (path: string): string => {
    const inner = typedPath(root, path);
    return inner === undefined ? path : join(worktree.root, inner);
  };
  const file =
    typeof targets === 'string' && [from, root].map((folder) => resolve(folder, targets)).find(statOf);
  return {
    ...request,
    ...loadSettings(home.repo, home.notify),
    ...definedSettings(request),
    from: moved(from),
    paths: paths?.map((path) => (isAbsolute(path) ? moved(path) : path)),
    targets: file || targets,
  };
}

function refuseCommandHome({ repo }: Caller, { validationCommand = '' }: StartRequest): void {
  if (!commandNamesCheckout(repo.root, validationCommand)) return;
  throw new RatchetError(
    'not-own-code',
    `The validation command names ${repo.root}, so it would not judge the worktree's code.`,
    'Write its paths from the root of the repository.',
  );
}

/** A conversation has one run at a time, wherever that is. */
async function refuseSecondRun(caller: Caller): Promise<void> {
  const current =
    caller.driver === 'conversation' && currentRun({ ...caller, repo: await workplaceOf(caller) });
  if (current && current.driver === 'conversation' && !current.run.state.done) throw runIsOpen(current);
}

async function startInWorktree(home: Caller, given: StartRequest): Promise<Started & { repo: Repository }> {
  refuseNestedRun(home.repo);
  await refuseSecondRun(home);
  const status = await readStatus(home.repo);
  const name = `${new Date().toISOString().slice(0, 10)}-${randomBytes(3).toString('hex')}`;
  const { branch, head } = requirePosition({ ...status, branch: `ratchet/${name}`, underWay: undefined });
  await sweepWorktrees(home);
  const isInside = home.driver === 'conversation';
  if (isInside) hideFolder(home.repo, WORKTREES_FOLDER);
  const folder = isInside
    ? join(home.repo.root, WORKTREES_FOLDER, name, basename(home.repo.root))
    : folderInCache(home.repo, name);
  if (status.changes.length > 0)
    home.notify(
      `The worktree starts from the last commit, without your ${count(status.changes.length, 'uncommitted file')}.`,
    );
  await createBranch(home.repo, branch, head);
  try {
    const repo = await addWorktree(home.repo, folder, { branch });
    const request = translated(home, repo, given);
    refuseCommandHome(home, request);
    await furnish(home, repo, request.setupCommand);
    const started = await startRun({ ...home, repo }, request, { home, baseBranch: status.branch });
    pointAt(home.repo, started.run);
    return { ...started, repo };
  } catch (error) {
    await removeWorktree(home.repo, folder);
    await dropBranchAt(home.repo, branch, head);
    throw error;
  }
}

/** Starts a run in this checkout, or with `worktree` in one of Ratchet's own. `repo` is where it is. */
export async function startWhereAsked(
  caller: Caller,
  request: StartRequest,
): Promise<Started & { repo: Repository }> {
  if (request.worktree) return startInWorktree(caller, request);
  if ((await workplaceOf(caller)) !== caller.repo) await refuseSecondRun(caller);
  return { ...(await startRun(caller, request)), repo: caller.repo };
}

/** Where this checkout's last run can go on. Its worktree is made anew, if that was removed. */
export async function placeToResume(home: Caller): Promise<Repository> {
  const away = runAway(home);
  if (!away || away.state.done?.reason === 'no-targets-left') {
    if (!away) return home.repo;
    throw new RatchetError(
      'no-run',
      `Run ${away.id} has no target left.`,
      'Leave --resume out to start a new one.',
    );
  }
  const { root, branch, base } = away.charter;
  const existing = await ownWorktree(root);
  if (existing) return existing;
  const hasBranch = await resolveCommit(home.repo, `refs/heads/${branch}`);
  if (!hasBranch && (!base || away.summary().counts.commits > 0))
    throw new RatchetError(
      'no-run',
      `The branch ${branch} of run ${away.id} is gone.`,
      'Leave --resume out to start a new one.',
    );
  if (entriesOf(root).length > 0)
    throw new RatchetError(
      'no-run',
      `Run ${away.id} worked in ${root}, which holds files but is no longer its worktree.`,
      'Move that folder away and resume again, or leave --resume out to start a new run.',
    );
  if (!hasBranch && base) await createBranch(home.repo, branch, base);
  await removeWorktree(home.repo, root);
  const repo = await addWorktree(home.repo, root, { branch });
  await furnish(home, repo, away.charter.options.setupCommand).catch(async (error: unknown) => {
    await removeWorktree(home.repo, root);
    throw error;
  });
  // Its record of the open run went with the worktree.
  const run = Run.load({ ...home, repo }, away.id);
  if (run) takeOwnership(run);
  return repo;
}
