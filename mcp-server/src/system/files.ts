import {
  closeSync,
  type Dirent,
  lstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  rmdirSync,
  rmSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { errorCode } from './errors.ts';

/** The coarsest clock of a file system. A second edit within one tick may leave the same times. */
const TICK_MILLISECONDS = 2000;

function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EACCES'].includes(errorCode(error) ?? ''))
      return undefined;
    throw error;
  }
}

export function statOf(path: string): Stats | undefined {
  return orUndefined(() => lstatSync(path, { throwIfNoEntry: false }));
}

export function realPathOf(path: string): string | undefined {
  return orUndefined(() => realpathSync.native(path));
}

export function entriesOf(folder: string): Dirent[] {
  return orUndefined(() => readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** Up to `length` bytes. Throws as any read does. */
export function startOf(path: string, length: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const start = Buffer.allocUnsafe(length);
    return start.subarray(0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}

function markOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino}-${size}-${mtimeMs}-${ctimeMs}`;
}

/** A file's identity and times. Empty when it is so new that a further edit might not change them. */
export function stampOf(stats: Stats, now: number): string {
  return Math.abs(now - Math.max(stats.mtimeMs, stats.ctimeMs)) < TICK_MILLISECONDS ? '' : markOf(stats);
}

/** Changes whenever the file is written, replaced or removed, at no cost for a large one. */
export function fingerprint(path: string): string {
  const stats = statOf(path);
  return stats ? markOf(stats) : 'absent';
}

/** Whether git would see a file or link here: in this letter case, and not behind a linked folder. */
export function isFileAt(root: string, path: string): boolean {
  const full = join(root, path);
  const stats = statOf(full);
  if (!stats || !(stats.isFile() || stats.isSymbolicLink())) return false;
  if (realPathOf(dirname(full))?.normalize() !== dirname(full).normalize()) return false;
  const name = basename(full).normalize();
  return entriesOf(dirname(full)).some((entry) => entry.name.normalize() === name);
}

/** `path` as git names it, with `/` and `''` for the root itself; `undefined` when it is outside. */
export function within(root: string, path: string): string | undefined {
  const inner = relative(root, path);
  const outside = inner === '..' || inner.startsWith(`..${sep}`) || isAbsolute(inner);
  return outside ? undefined : inner.split(sep).join('/');
}

function withRealFolders(path: string): string {
  const parent = dirname(path);
  if (parent === path) return path;
  return join(realPathOf(parent) ?? withRealFolders(parent), basename(path));
}

/** Reads a path as people type it: absolute or from `from`, with `./`, backslashes or a final slash. */
export function typedPath(root: string, typed: string, from: string = root): string | undefined {
  if (typed.includes('\0')) return undefined;
  const literal = resolve(from, typed);
  const full = statOf(literal) ? literal : resolve(from, typed.trim().replaceAll('\\', '/'));
  return realPathOf(full) === root ? '' : within(root, withRealFolders(full));
}

/** Removes one file, then the folders that this leaves empty, as git does. */
export function removeFile(root: string, path: string): void {
  if (!isFileAt(root, path)) return;
  rmSync(join(root, path));
  removeEmptyFolders(root, dirname(path));
}

export function removeEmptyFolders(root: string, innermost: string): void {
  for (let folder = innermost; folder !== '.'; folder = dirname(folder)) {
    if (entriesOf(join(root, folder)).length > 0) return;
    rmdirSync(join(root, folder));
  }
}

/** For folders of Ratchet's own. Links inside are removed, never followed. */
export function removeFolder(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}
