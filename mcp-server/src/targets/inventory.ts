import { join, posix } from 'node:path';
import type { Repository } from '../git/repository.ts';
import { isIgnored, type Status } from '../git/status.ts';
import type { TrackedFile } from '../git/tracked.ts';
import { RatchetError } from '../system/errors.ts';
import { statOf, typedPath } from '../system/files.ts';
import { nearest, resembles } from '../system/nearest.ts';
import { oneLine } from '../system/wording.ts';

/** The files that git knows of, tracked or not yet. */
export interface Inventory {
  repo: Repository;
  status: Status;
  tracked: Map<string, TrackedFile>;
  files: Set<string>;
  folders: Set<string>;
}

export interface Match {
  kind: 'file' | 'folder';
  path: string;
}

export function takeInventory(repo: Repository, status: Status, tracked: TrackedFile[]): Inventory {
  const files = new Set([...tracked, ...status.changes].map(({ path }) => path));
  const folders = new Set(['']);
  for (const file of files) {
    for (
      let folder = posix.dirname(file);
      folder !== '.' && !folders.has(folder);
      folder = posix.dirname(folder)
    ) {
      folders.add(folder);
    }
  }
  return { repo, status, tracked: new Map(tracked.map((file) => [file.path, file])), files, folders };
}

export function filesIn(inventory: Inventory, folder: string): string[] {
  return [...inventory.files].filter((file) => folder === '' || file.startsWith(`${folder}/`));
}

function exactMatch({ files, folders }: Inventory, path: string): Match | undefined {
  if (files.has(path)) return { kind: 'file', path };
  return folders.has(path) ? { kind: 'folder', path } : undefined;
}

/** Another letter case or Unicode form, where only one path can be meant. */
function looseMatch(inventory: Inventory, path: string): Match | undefined {
  const wanted = path.normalize().toLowerCase();
  const alike = [...inventory.files, ...inventory.folders].filter(
    (each) => each.normalize().toLowerCase() === wanted,
  );
  return alike.length === 1 ? exactMatch(inventory, alike[0] ?? '') : undefined;
}

function suggestion({ files, folders }: Inventory, path: string): string {
  const near = nearest(path, [...files, ...folders].filter(Boolean));
  if (near && resembles(path, near)) return `Did you mean ${oneLine(near)}?`;
  return 'Name a file or folder of the repository, or `.` for all of it.';
}

function whyUnmatched(inventory: Inventory, typed: string, path: string): RatchetError {
  const { repo, status } = inventory;
  if (isIgnored(status, path) && statOf(join(repo.root, path))) {
    return new RatchetError(
      'no-match',
      `${typed} is ignored by git, so no change to it can be committed.`,
      'Name a tracked file.',
    );
  }
  const holder = [...inventory.files].find((file) => path.startsWith(`${file}/`));
  if (holder) {
    return new RatchetError(
      'no-match',
      `${typed} is behind ${holder}, a link or a submodule.`,
      'Name the real path, or run Ratchet inside that repository.',
    );
  }
  return new RatchetError(
    'no-match',
    `${typed} matches no file in ${repo.root}.`,
    suggestion(inventory, path),
  );
}

export function findPath(inventory: Inventory, typed: string, from?: string): Match | undefined {
  const { root } = inventory.repo;
  const readings = [from ?? root, root].flatMap((folder) => typedPath(root, typed, folder) ?? []);
  for (const matcher of [exactMatch, looseMatch]) {
    for (const path of readings) {
      const match = matcher(inventory, path);
      if (match) return match;
    }
  }
  return undefined;
}

export function requirePath(inventory: Inventory, typed: string, from?: string): Match {
  const match = findPath(inventory, typed, from);
  if (match) return match;
  const path = typedPath(inventory.repo.root, typed, from);
  if (path !== undefined) throw whyUnmatched(inventory, oneLine(typed), path);
  throw new RatchetError(
    'outside-repository',
    `${oneLine(typed)} is outside the repository ${inventory.repo.root}.`,
    suggestion(inventory, typed.replace(/^(\.*[/\\])+/, '')),
  );
}

export function requireFile(inventory: Inventory, typed: string, from?: string): string {
  const { kind, path } = requirePath(inventory, typed, from);
  if (kind === 'file') return path;
  throw new RatchetError('not-a-file', `${oneLine(typed)} is a folder.`, 'Name one file.');
}
