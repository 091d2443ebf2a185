import { randomUUID } from 'node:crypto';
import { copyFileSync, mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { isFileAt, removeFolder, statOf } from '../system/files.ts';
import { git, nulJoined, tryGit } from './command.ts';
import { absentEntry, type Entry, MODE, patchBetween } from './objects.ts';
import { checkoutStatePath, type Repository } from './repository.ts';

/** Only the holder of the checkout's lock writes here, so it may clear what a crash left. */
export function scratchFolder(repo: Repository): string {
  return checkoutStatePath(repo, 'scratch');
}

export async function withScratch<T>(repo: Repository, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = join(scratchFolder(repo), randomUUID());
  mkdirSync(folder, { recursive: true });
  try {
    return await work(folder);
  } finally {
    removeFolder(folder);
  }
}

/** Lends an index of our own that holds `tree`. It starts as the user's, to keep sparseness and file times. */
export function withIndexOf<T>(
  repo: Repository,
  tree: string,
  work: (index: string) => Promise<T>,
): Promise<T> {
  return withScratch(repo, async (folder) => {
    const index = join(folder, 'index');
    const original = statOf(join(repo.gitDir, 'index'));
    if (original) {
      copyFileSync(join(repo.gitDir, 'index'), index);
      // Git re-reads files that are as new as the index; a newer copy would hide a quick same-size edit.
      utimesSync(index, original.atime, new Date(original.mtimeMs - 1000));
    }
    await git(repo, ['read-tree', '--reset', tree], { index });
    return work(index);
  });
}

/** Input for `update-index -z --index-info`. Removals go first, since a file may give way to a folder. */
export function indexInfo(entries: Entry[]): string {
  const ordered = entries.toSorted((a, b) => Number(b.mode === MODE.absent) - Number(a.mode === MODE.absent));
  return nulJoined(ordered.map(({ mode, id, path }) => `${mode} ${id}\t${path}`));
}

export function treeWithEntries(repo: Repository, base: string, entries: Entry[]): Promise<string> {
  return withIndexOf(repo, base, async (index) => {
    await git(repo, ['update-index', '-z', '--index-info'], { index, input: indexInfo(entries) });
    return git(repo, ['write-tree'], { index });
  });
}

/** `base` with these paths as `git add` would take them from the working tree. */
export function treeWithWorkingFiles(repo: Repository, base: string, paths: string[]): Promise<string> {
  return withIndexOf(repo, base, async (index) => {
    const present = new Set(paths.filter((path) => isFileAt(repo.root, path)));
    const gone = paths.filter((path) => !present.has(path)).map((path) => absentEntry(path, base));
    if (gone.length > 0)
      await git(repo, ['update-index', '-z', '--index-info'], { index, input: indexInfo(gone) });
    await git(repo, ['update-index', '--add', '--replace', '-z', '--stdin'], {
      index,
      input: nulJoined([...present]),
    });
    return git(repo, ['write-tree'], { index });
  });
}

/** `head` without what `commit` changed; `undefined` when later work is in the way. */
export function treeWithout(repo: Repository, head: string, commit: string): Promise<string | undefined> {
  return patchedTree(repo, head, commit, `${commit}^`);
}

/** `head` with what `commit` changed; `undefined` when later work is in the way. */
export function treeWith(repo: Repository, head: string, commit: string): Promise<string | undefined> {
  return patchedTree(repo, head, `${commit}^`, commit);
}

async function patchedTree(
  repo: Repository,
  head: string,
  from: string,
  to: string,
): Promise<string | undefined> {
  const input = await patchBetween(repo, from, to, ['--binary', '--full-index']);
  return withIndexOf(repo, head, async (index) => {
    const applied = await tryGit(repo, ['apply', '--cached', '--3way', '--whitespace=nowarn'], {
      index,
      input,
    });
    return applied.exitCode === 0 ? git(repo, ['write-tree'], { index }) : undefined;
  });
}
