import { type Folder, git, nulJoined, nulSplit } from './command.ts';
import type { Entry } from './objects.ts';

export interface TrackedFile extends Entry {
  /** Marked skip-worktree or assume-unchanged, so `git status` says nothing of it. */
  unwatched: boolean;
}

export async function listTracked(folder: Folder): Promise<TrackedFile[]> {
  return nulSplit(await git(folder, ['ls-files', '--stage', '-v', '-z'])).map((record) => {
    const tab = record.indexOf('\t');
    const [tag = '', mode = '', id = ''] = record.slice(0, tab).split(' ');
    return { path: record.slice(tab + 1), mode, id, unwatched: /[a-zS]/.test(tag) };
  });
}

/** What git tracks or would track, for a reader that needs only the names. */
export async function listFiles(folder: Folder, uncommitted: string[]): Promise<Set<string>> {
  const files = new Set(nulSplit(await git(folder, ['ls-files', '-z'])));
  for (const path of uncommitted) files.add(path);
  return files;
}

/** Files that are tracked although an ignore rule matches them. */
export async function listTrackedIgnored(folder: Folder): Promise<string[]> {
  return nulSplit(await git(folder, ['ls-files', '--cached', '--ignored', '--exclude-standard', '-z']));
}

/** For each path that has any of these attributes, their values. */
export async function readAttributes(
  folder: Folder,
  names: string[],
  paths: string[],
): Promise<Map<string, Record<string, string>>> {
  const found = new Map<string, Record<string, string>>();
  if (paths.length === 0) return found;
  const fields = (
    await git(folder, ['check-attr', '--stdin', '-z', '--all'], { input: nulJoined(paths) })
  ).split('\0');
  for (let at = 0; at + 2 < fields.length; at += 3) {
    const [path = '', name = '', value = ''] = fields.slice(at, at + 3);
    if (names.includes(name)) found.set(path, { ...found.get(path), [name]: value });
  }
  return found;
}
