import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type * as z from 'zod';
import { isMissing, RatchetError } from './errors.ts';
import { realPathOf, statOf } from './files.ts';
import { isRecord, parseOrUndefined } from './json.ts';
import { MEGABYTE, plainText, readBytes } from './text.ts';

export const MAX_STORED_BYTES: number = 256 * MEGABYTE;

/** Tells the user something that is no failure. */
export type Notify = (notice: string) => void;

/** One kind of file that Ratchet stores. Each carries its `version`. */
export interface Format<T> {
  version: number;
  schema: z.ZodType<T>;
}

export function refuseNewer(path: string, value: unknown, known: number): void {
  if (!isRecord(value) || typeof value.version !== 'number' || value.version <= known) return;
  throw new RatchetError(
    'newer-format',
    `${path} has format version ${value.version}, newer than the ${known} that this Ratchet knows.`,
    'Update Ratchet; the file was not changed.',
  );
}

/** Gives `undefined` for a missing file, and for a corrupt one, which is set aside and reported. */
export function readStored<T>(path: string, format: Format<T>, notify: Notify): T | undefined {
  const bytes = readBytes(path, MAX_STORED_BYTES);
  return bytes && parseStored(path, bytes, format, notify);
}

/** The same, for a file that is read already. */
export function parseStored<T>(
  path: string,
  bytes: Buffer,
  format: Format<T>,
  notify: Notify,
): T | undefined {
  const value = parseOrUndefined(plainText(bytes));
  refuseNewer(path, value, format.version);
  const parsed = format.schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const aside = `${path}.corrupt-${Date.now()}`;
  try {
    renameSync(path, aside);
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
  notify(
    `${path} was corrupt and is set aside as ${aside}. Your files and commits were not touched; check \`git status\` for edits that an attempt left.`,
  );
  return undefined;
}

/** By hand, since write-file-atomic overlooks a short write and would put half a file in place on a full disk. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const real = realPathOf(path) ?? path;
  const staged = `${real}.${randomUUID()}.tmp`;
  mkdirSync(dirname(real), { recursive: true });
  try {
    writeFileSync(staged, content, { flush: true, mode: statOf(real)?.mode });
    renameSync(staged, real);
  } catch (error) {
    rmSync(staged, { force: true });
    throw error;
  }
}

export function storedText<T extends object>(format: Format<T>, value: T): string {
  return `${JSON.stringify({ version: format.version, ...value }, null, 2)}\n`;
}

export function writeStored<T extends object>(path: string, format: Format<T>, value: T): void {
  writeAtomically(path, storedText(format, value));
}
