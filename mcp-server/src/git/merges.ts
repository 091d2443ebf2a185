import { git, gitFailure, nulSplit, tryGit } from './command.ts';
import { checkCanCommit } from './commits.ts';
import { isSwitchedOn, type Repository } from './repository.ts';
import { treeWith } from './trees.ts';

export interface Sides {
  ours: string;
  theirs: string;
}

/** With no tree, the sides conflict. Only a newer git names the files. */
export interface Merged {
  tree?: string;
  conflicts: string[];
}

/** Before git 2.38: their side as one patch, which follows no rename. */
async function mergeByPatch(repo: Repository, { ours, theirs }: Sides, fork: string): Promise<Merged> {
  const args = ['commit-tree', '--no-gpg-sign', '-p', fork, '-m', 'Their side', `${theirs}^{tree}`];
  return { tree: await treeWith(repo, ours, await git(repo, args)), conflicts: [] };
}

/** Merges two commits that parted at `fork`, and touches no file, index or ref. */
export async function mergeTrees(repo: Repository, sides: Sides, fork: string): Promise<Merged> {
  const args = ['merge-tree', '--write-tree', '-z', '--name-only', '--no-messages', sides.ours, sides.theirs];
  const result = await tryGit(repo, args);
  if (result.exitCode === 129) return mergeByPatch(repo, sides, fork);
  const [tree, ...conflicts] = nulSplit(result.stdout.toString());
  if (!tree) throw gitFailure(args, result);
  return result.exitCode === 0 ? { tree, conflicts: [] } : { conflicts };
}

export interface MergeRequest extends Sides {
  tree: string;
  message: string;
  signal?: AbortSignal;
}

/** Makes a merge commit, signed if the repository signs, that no branch points at yet. */
export async function createMerge(repo: Repository, request: MergeRequest): Promise<string> {
  const { ours, theirs, tree, message, signal } = request;
  // This gives up on a locked key, which the command below would wait for.
  await checkCanCommit(repo, ours, signal);
  const signing = isSwitchedOn(repo, 'commit.gpgsign') ? ['-S'] : [];
  const args = ['-c', 'i18n.commitEncoding=UTF-8', 'commit-tree', ...signing, '-p', ours, '-p', theirs, tree];
  return git(repo, args, { input: message, variables: { GPG_TTY: undefined } });
}
