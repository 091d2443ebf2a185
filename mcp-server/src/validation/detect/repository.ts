import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isMissing } from '../../system/errors.ts';
import { startOf } from '../../system/files.ts';
import { readText } from '../../system/text.ts';

const HEAD_BYTES: number = 16 * 1024;

/** The tracked files. Paths are relative to the root and use `/`; the root itself is `.`. */
export class Repository {
  /** Parsed manifests by path, since each member of a workspace consults the root's. */
  readonly manifests: Map<string, unknown> = new Map();
  private readonly tracked: Set<string>;
  private readonly sorted: string[];

  constructor(
    readonly root: string,
    files: string[],
  ) {
    this.tracked = new Set(files);
    this.sorted = [...this.tracked].sort();
  }

  /** Whether `dir` tracks any of these files. */
  has(dir: string, ...names: string[]): boolean {
    return names.some((name) => this.tracked.has(posix.join(dir, name)));
  }

  /** Whether a path is on disk, as an installed dependency is without being tracked. */
  exists(dir: string, name: string): boolean {
    return existsSync(join(this.root, dir, name));
  }

  /** A tracked file's text; empty where there is none. */
  text(dir: string, name: string): string {
    return (this.has(dir, name) && readText(join(this.root, dir, name))) || '';
  }

  /** The start of a source file, where its imports are. Generated ones can be huge. */
  head(file: string): string {
    try {
      return startOf(join(this.root, file), HEAD_BYTES).toString();
    } catch (error) {
      if (isMissing(error)) return '';
      throw error;
    }
  }

  filesIn(dir: string): string[] {
    // `0` is the character after `/`.
    return dir === '.'
      ? this.sorted
      : this.sorted.slice(this.firstFrom(`${dir}/`), this.firstFrom(`${dir}0`));
  }

  /** The folders, in or below `dir`, that hold any of these files. */
  foldersWith(dir: string, ...names: string[]): string[] {
    const files = this.filesIn(dir).filter((file) => names.includes(file.slice(file.lastIndexOf('/') + 1)));
    return [...new Set(files.map((file) => posix.dirname(file)))].sort();
  }

  private firstFrom(path: string): number {
    let [low, high] = [0, this.sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.sorted[middle] ?? '') < path) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export function isInside(path: string, dir: string): boolean {
  return dir === '.' ? path !== '.' : path.startsWith(`${dir}/`);
}

/** `dir`, then each folder above it, up to the root. */
export function upFrom(dir: string): string[] {
  return dir === '.' ? [dir] : [dir, ...upFrom(posix.dirname(dir))];
}

export function relative(from: string, to: string): string {
  return posix.relative(`/${from}`, `/${to}`) || '.';
}

/** Resolves a folder as a manifest in `dir` names it. */
export function resolveFolder(dir: string, path: string): string {
  return posix.join(dir, path.replaceAll('\\', '/'), '.').replace(/\/$/, '');
}
