import { stampOf, statOf } from './files.ts';
import { MAX_STORED_BYTES } from './stored.ts';
import { readBytes } from './text.ts';

/** What was last made of a file, given again for as long as the file has the same bytes, whoever writes it. */
export class KnownFile<T> {
  private known?: { path: string; bytes: Buffer; stamp: string; value: T };

  read(path: string, parse: (bytes: Buffer) => T | undefined): T | undefined {
    const known = this.known?.path === path ? this.known : undefined;
    const stats = statOf(path);
    const stamp = stats?.isFile() ? stampOf(stats, Date.now()) : '';
    if (stamp && stamp === known?.stamp) return known.value;
    const bytes = readBytes(path, MAX_STORED_BYTES);
    const value = bytes && (known?.bytes.equals(bytes) ? known.value : parse(bytes));
    this.known = bytes && value !== undefined ? { path, bytes, stamp, value } : undefined;
    return value;
  }

  /** Whether writing these bytes would change nothing. */
  holds(path: string, bytes: Buffer): boolean {
    const isKnown = this.known?.path === path && this.known.bytes.equals(bytes);
    return isKnown && readBytes(path, MAX_STORED_BYTES)?.equals(bytes) === true;
  }

  /** For one that this process has just written. */
  learn(path: string, bytes: Buffer, value: T): void {
    this.known = { path, bytes, stamp: '', value };
  }

  forget(): void {
    this.known = undefined;
  }
}
