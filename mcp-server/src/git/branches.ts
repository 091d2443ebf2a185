import { dirname, join } from 'node:path';
import { entriesOf } from '../system/files.ts';
import { readText } from '../system/text.ts';
import { git, gitFailure, tryGit } from './command.ts';
import { resolveCommit } from './objects.ts';
import type { Repository } from './repository.ts';

/** Where git notes the branch that a rebase or a bisection will come back to. */
const RETURNS_TO: string[] = ['rebase-merge/head-name', 'rebase-apply/head-name', 'BISECT_START'];

export function tipOf(repo: Repository, branch: string): Promise<string | undefined> {
  return resolveCommit(repo, `refs/heads/${branch}`);
}

export async function isBranchName(repo: Repository, name: string): Promise<boolean> {
  if (name.startsWith('-') || name === 'HEAD') return false;
  return (await tryGit(repo, ['check-ref-format', `refs/heads/${name}`])).exitCode === 0;
}

/** How many commits `tip` has that none of `others` has. */
export async function countBeyond(repo: Repository, tip: string, others: string[]): Promise<number> {
  return Number(await git(repo, ['rev-list', '--count', tip, '--not', ...others, '--']));
}

function comesBackTo(gitDir: string, branch: string): boolean {
  const names = [branch, `refs/heads/${branch}`];
  return RETURNS_TO.some((file) => names.includes(readText(join(gitDir, file))?.trim() ?? ''));
}

/** The folder of each checkout that is on the branch, or is rebasing or bisecting it. */
export async function checkoutsOn(repo: Repository, branch: string): Promise<string[]> {
  const records = (await git(repo, ['worktree', 'list', '--porcelain'])).split('\n\n');
  const folderIn = (record: string = ''): string => /^worktree (.*)/.exec(record)?.[1] ?? '';
  const linked = entriesOf(join(repo.commonDir, 'worktrees'))
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => join(repo.commonDir, 'worktrees', name));
  return [
    ...records.filter((record) => record.split('\n').includes(`branch refs/heads/${branch}`)).map(folderIn),
    ...(comesBackTo(repo.commonDir, branch) ? [folderIn(records[0])] : []),
    ...linked
      .filter((gitDir) => comesBackTo(gitDir, branch))
      .map((gitDir) => dirname(readText(join(gitDir, 'gitdir'))?.trim() ?? gitDir)),
  ];
}

/** Deletes the branch only if it still stands at `tip`; `false` when someone moved it. */
export async function deleteBranch(repo: Repository, branch: string, tip: string): Promise<boolean> {
  const args = ['update-ref', '-d', `refs/heads/${branch}`, tip];
  const result = await tryGit(repo, args);
  if (result.exitCode !== 0) {
    if ((await tipOf(repo, branch)) !== tip) return false;
    throw gitFailure(args, result);
  }
  await tryGit(repo, ['config', '--remove-section', `branch.${branch}`]);
  return true;
}
