import { constants, cpSync, mkdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf, statOf, within } from '../../system/files.ts';
import { MEGABYTE } from '../../system/text.ts';
import { isBuildFolder, isDependencyFolder, isToolOutput } from '../leftovers.ts';

const COPIED_BYTES: number = 256 * MEGABYTE;
const COPIED_FILE_BYTES: number = 32 * MEGABYTE;
const COPIED_ENTRIES = 20_000;

/** Brings a checkout's ignored files into a copy, so that nothing there leads back to the checkout's code. */
export class IgnoredFiles {
  private bytesLeft: number = COPIED_BYTES;
  private entriesLeft: number = COPIED_ENTRIES;

  constructor(
    private readonly root: string,
    private readonly copy: string,
    private readonly leftOut: Set<string>,
    /** Is told of what is too large to copy, which is then not linked either. */
    private readonly onTooLarge?: (path: string) => void,
  ) {}

  /** Dependencies are linked. The rest is copied while it is small, since a suite may write there. */
  bring(path: string): void {
    const stats = statOf(join(this.root, path));
    if (!stats || this.isUnwanted(path)) return;
    mkdirSync(dirname(join(this.copy, path)), { recursive: true });
    if (basename(path) === 'node_modules') this.linkPackages(path);
    else if (stats.isSymbolicLink() || isDependencyFolder(this.root, path)) this.link(path);
    else if (!this.hasRoomFor(stats.size)) this.passOver(path);
    else if (stats.isDirectory()) this.copyFolder(path);
    else if (stats.isFile()) this.copyFile(path, stats.size);
  }

  linkSubmodule(path: string): void {
    mkdirSync(dirname(join(this.copy, path)), { recursive: true });
    this.link(path);
  }

  private isUnwanted(path: string): boolean {
    if (this.leftOut.has(path) || statOf(join(this.copy, path))) return true;
    return isToolOutput(path) || isToolOutput(`${path}/`) || isBuildFolder(this.root, path);
  }

  private hasRoomFor(size: number): boolean {
    return --this.entriesLeft >= 0 && size <= Math.min(COPIED_FILE_BYTES, this.bytesLeft);
  }

  private passOver(path: string): void {
    if (this.onTooLarge) this.onTooLarge(path);
    else this.link(path);
  }

  private copyFolder(path: string): void {
    mkdirSync(join(this.copy, path));
    for (const { name } of entriesOf(join(this.root, path))) this.bring(`${path}/${name}`);
  }

  private copyFile(path: string, size: number): void {
    this.bytesLeft -= size;
    // With a new time, stale build output would look newer than its sources.
    cpSync(join(this.root, path), join(this.copy, path), {
      mode: constants.COPYFILE_FICLONE,
      preserveTimestamps: true,
    });
  }

  /** One link a package, because a workspace's own packages are links that must now lead into the copy. */
  private linkPackages(path: string): void {
    mkdirSync(join(this.copy, path));
    for (const entry of entriesOf(join(this.root, path))) {
      const inner = `${path}/${entry.name}`;
      if (this.isUnwanted(inner)) continue;
      if (entry.isDirectory() && (entry.name.startsWith('@') || entry.name === '.bin'))
        this.linkPackages(inner);
      else this.link(inner);
    }
  }

  private link(path: string): void {
    const original = join(this.root, path);
    const target = statOf(original)?.isSymbolicLink()
      ? resolve(dirname(original), readlinkSync(original))
      : undefined;
    const inner = target && within(this.root, target);
    // A junction needs no privilege on Windows; elsewhere the type is ignored.
    const type = statOf(target ?? original)?.isDirectory() ? 'junction' : 'file';
    symlinkSync(
      inner === undefined ? (target ?? original) : join(this.copy, inner),
      join(this.copy, path),
      type,
    );
  }
}
