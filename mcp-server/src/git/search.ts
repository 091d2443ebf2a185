import { type Folder, gitFailure, nulSplit, tryGit } from './command.ts';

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
