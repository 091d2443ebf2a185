import { type Folder, git, gitFailure, nulSplit, tryGit } from './command.ts';

const BRANCHES_READ = 20;

export interface Pattern {
  text: string;
  /** POSIX extended. Otherwise the text is taken literally. */
  isRegex: boolean;
}

/** The files of a tree that hold the pattern. */
export async function filesHolding(folder: Folder, tree: string, pattern: Pattern): Promise<string[]> {
  const args = [
    'grep',
    '-l',
    '-z',
    '--no-color',
    pattern.isRegex ? '-E' : '-F',
    '-e',
    pattern.text,
    tree,
    '--',
  ];
  const result = await tryGit(folder, args);
  if (result.exitCode !== 0 && result.exitCode !== 1) throw gitFailure(args, result);
  return nulSplit(result.stdout.toString()).map((name) => name.slice(tree.length + 1));
}

/** The newest branches under `prefix/`, here or on a remote, that HEAD does not hold. */
export async function unmergedBranches(folder: Folder, prefix: string): Promise<string[]> {
  const listing = [
    'for-each-ref',
    '--format=%(refname:short)',
    '--sort=-committerdate',
    `--count=${BRANCHES_READ}`,
  ];
  const names = await git(folder, [
    ...listing,
    '--no-merged=HEAD',
    `refs/heads/${prefix}/`,
    `refs/remotes/*/${prefix}/*`,
  ]);
  return names.split('\n').filter(Boolean);
}

/** Empty where the branch has no such file. */
export async function textAt(folder: Folder, branch: string, path: string): Promise<string> {
  return (await tryGit(folder, ['cat-file', 'blob', `${branch}:${path}`])).stdout.toString();
}
