import { appendFileSync, mkdirSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { entriesOf, removeFolder } from '../system/files.ts';
import { type Format, readStored, writeStored } from '../system/stored.ts';
import { readText } from '../system/text.ts';
import { type Folder, git, tryGit } from './command.ts';
import { checkoutStatePath, openRepository, type Repository } from './repository.ts';

/** A checkout hook is for a person's own switch of branch, and may wait for them. */
const NO_HOOKS: string[] = ['-c', `core.hooksPath=${devNull}`];

const markSchema = z.object({
  /** The branch that was made for it. A job's worktree has none. */
  branch: z.string().optional(),
  madeAt: z.number(),
  /** Where it was made, so that a move shows. */
  root: z.string().optional(),
  /** What the checks need, to run this worktree's code. */
  variables: z.record(z.string(), z.string().optional()).default({}),
});
export type WorktreeMark = z.infer<typeof markSchema>;
const MARK: Format<WorktreeMark> = { version: 1, schema: markSchema };

/** Only a worktree that Ratchet made has one. */
export function markOf(repo: Repository): WorktreeMark | undefined {
  return readStored(checkoutStatePath(repo, 'worktree.json'), MARK, () => undefined);
}

export function setMark(repo: Repository, mark: WorktreeMark): void {
  writeStored(checkoutStatePath(repo, 'worktree.json'), MARK, mark);
}

/** On `branch`, which must exist, or else detached at `commit`. */
export async function addWorktree(
  repo: Repository,
  folder: string,
  at: { branch: string } | { commit: string },
): Promise<Repository> {
  const where = 'branch' in at ? [folder, at.branch] : ['--detach', folder, at.commit];
  mkdirSync(dirname(folder), { recursive: true });
  await git(repo, [...NO_HOOKS, 'worktree', 'add', '--quiet', ...where]);
  const made = await openRepository(folder);
  const branch = 'branch' in at ? at.branch : undefined;
  setMark(made, { branch, madeAt: Date.now(), root: made.root, variables: {} });
  return made;
}

/** Whatever is in it goes, so the caller has seen to that. The folder that held it goes if nothing else is there. */
export async function removeWorktree({ commonDir }: Repository, folder: string): Promise<void> {
  // Forced twice, since one whose making was cut short is still locked.
  await tryGit({ root: commonDir }, ['worktree', 'remove', '--force', '--force', folder]);
  removeFolder(folder);
  if (entriesOf(dirname(folder)).length === 0) removeFolder(dirname(folder));
}

export async function linkedWorktrees(repo: Folder): Promise<string[]> {
  const lines = (await git(repo, ['worktree', 'list', '--porcelain'])).split('\n');
  return lines
    .filter((line) => line.startsWith('worktree '))
    .map((line) => line.slice('worktree '.length))
    .slice(1);
}

/** For a job's worktree, whose changes are saved elsewhere by now. */
export async function forceCheckout(worktree: Folder, commit: string): Promise<void> {
  await git(worktree, [...NO_HOOKS, 'checkout', '--quiet', '--force', '--detach', commit]);
}

export async function createBranch(repo: Folder, branch: string, commit: string): Promise<void> {
  await git(repo, ['update-ref', '-m', 'ratchet: start', `refs/heads/${branch}`, commit, '']);
}

/** Only while it still stands at `commit`. */
export async function dropBranchAt({ commonDir }: Repository, branch: string, commit: string): Promise<void> {
  await tryGit({ root: commonDir }, ['update-ref', '-d', `refs/heads/${branch}`, commit]);
}

/** Keeps a folder out of `git status` in this clone, with no change to a tracked file. */
export function hideFolder({ commonDir }: Repository, folder: string): void {
  const [file, rule] = [join(commonDir, 'info', 'exclude'), `/${folder}/`];
  if (readText(file)?.split('\n').includes(rule)) return;
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, `\n${rule}\n`);
}
