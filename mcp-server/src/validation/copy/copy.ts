import { basename, join } from 'node:path';
import { exportTree } from '../../git/export.ts';
import { MODE } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import type { Status } from '../../git/status.ts';
import { listTracked } from '../../git/tracked.ts';
import { markOf } from '../../git/worktrees.ts';
import type { Variables } from '../../system/environment.ts';
import { RatchetError } from '../../system/errors.ts';
import { realPathOf, removeFolder, statOf, within } from '../../system/files.ts';
import { cacheFolder, folderNameFor } from '../../system/folders.ts';
import { ignoredRoots } from '../ignored-files.ts';
import { IgnoredFiles } from './dependencies.ts';
import { pythonVariables } from './python.ts';

export const OFFER_WORKTREE =
  'Commit or stash your other changes, or run Ratchet in a worktree of its own: --worktree, or `worktree` of run_start.';

export interface CopyRequest {
  tree: string;
  head: string;
  status: Status;
  /** Ignored paths that must not be in the copy. */
  leftOut: string[];
}

export interface Copy {
  folder: string;
  variables: Variables;
}

function copiesFolder(repo: Repository): string {
  return join(cacheFolder(), 'copies', folderNameFor(repo.root));
}

export function removeCopies(repo: Repository): void {
  removeFolder(copiesFolder(repo));
}

/** Its dependencies do not count. */
export function commandNamesCheckout(root: string, command: string): boolean {
  const escaped = root.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const named = [...command.matchAll(new RegExp(`${escaped}(?![\\w.-])([^\\s'"]*)`, 'g'))];
  return named.some(([, rest = '']) => !/^\/(\.git|\.?venv|node_modules)\//.test(rest));
}

/** Why the checks, run on a copy, would still see the checkout's uncommitted code. */
export function whyNoFaithfulCopy(repo: Repository, status: Status, command: string): string | undefined {
  if (commandNamesCheckout(repo.root, command)) {
    return `the validation command names the checkout's own path, ${repo.root}`;
  }
  const submodule = status.changes.find(({ nested, untracked }) => nested && !untracked);
  if (submodule) return `the submodule ${submodule.path} has uncommitted changes`;
  if (within(repo.root, cacheFolder()) !== undefined)
    return `Ratchet's cache, ${cacheFolder()}, is inside the checkout`;
  return undefined;
}

export function noFaithfulCopy(why: string, swaying: string): RatchetError {
  return new RatchetError(
    'no-faithful-copy',
    `Uncommitted work could sway the checks (${swaying}), and no faithful copy can be made without it: ${why}.`,
    OFFER_WORKTREE,
  );
}

async function makeCopy(
  repo: Repository,
  folder: string,
  { tree, head, status, leftOut }: CopyRequest,
): Promise<void> {
  const tracked = await listTracked(repo);
  const submodules = tracked.filter(({ mode }) => mode === MODE.submodule).map(({ path }) => path);
  const sparse = tracked
    .filter(({ path, unwatched }) => unwatched && !statOf(join(repo.root, path)))
    .map(({ path }) => path);
  await exportTree(repo, {
    tree,
    head,
    branch: status.branch,
    folder,
    without: new Set([...submodules, ...sparse]),
  });
  const ignoredFiles = new IgnoredFiles(repo.root, folder, new Set(leftOut));
  for (const path of submodules) ignoredFiles.linkSubmodule(path);
  for (const path of ignoredRoots(status)) ignoredFiles.bring(path);
}

/** Lends a folder that holds exactly `tree`, with the checkout's ignored dependencies. */
export async function withCopy<T>(
  repo: Repository,
  request: CopyRequest,
  work: (copy: Copy) => Promise<T>,
): Promise<T> {
  const holder = join(copiesFolder(repo), 'tree');
  removeFolder(holder);
  // Some suites know their project by its folder's name.
  const made = join(holder, basename(repo.root));
  try {
    await makeCopy(repo, made, request);
    const folder = realPathOf(made) ?? made;
    const ownPath = markOf(repo)?.variables.PYTHONPATH?.replaceAll(repo.root, folder);
    const variables = {
      ...pythonVariables(repo.root, folder, ignoredRoots(request.status)),
      ...(ownPath && { PYTHONPATH: ownPath }),
    };
    // Cargo's dependencies are then built once a run, and never into the user's own `target`.
    return await work({
      folder,
      variables: { ...variables, CARGO_TARGET_DIR: join(copiesFolder(repo), 'cargo') },
    });
  } finally {
    removeFolder(holder);
  }
}
