import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { statOf } from '../../system/files.ts';
import { dataFolder, folderNameFor } from '../../system/folders.ts';
import { isAlive, processIdentitySchema } from '../../system/process-identity.ts';
import { type Format, type Notify, readStored } from '../../system/stored.ts';
import { MEGABYTE, readBytes, readText } from '../../system/text.ts';

// An agent that writes a taste file itself ends by putting the file's digest in `<file>.done`.

const STILL_MS = 2000;

/** Kept while an agent may write the file: who watches it, and what the file held before. */
const watchSchema = z.object({ watcher: processIdentitySchema, before: z.base64().optional() });
export type Watch = z.infer<typeof watchSchema>;
export const WATCH: Format<Watch> = { version: 1, schema: watchSchema };

/** Outside the working tree, which a team's taste is in. */
export function writingPath(path: string, ending: 'json' | 'lock'): string {
  return join(dataFolder(), 'writing', `${folderNameFor(path)}.${ending}`);
}

export function digestOf(content: Uint8Array | string): string {
  return `sha256:${createHash('sha256').update(content).digest('hex')}`;
}

export function readWatch(path: string, notify: Notify): Watch | undefined {
  return readStored(writingPath(path, 'json'), WATCH, notify);
}

export function isWatched(path: string, watch: Watch): boolean {
  return isAlive(watch.watcher, statOf(writingPath(path, 'json'))?.mtimeMs ?? 0);
}

export function bytesBefore({ before }: Watch): Buffer | undefined {
  return before === undefined ? undefined : Buffer.from(before, 'base64');
}

/** Whether `<file>.done` vouches for these bytes; `undefined` where there is no such file. */
export function isVouchedFor(path: string, bytes: Buffer | undefined): boolean | undefined {
  const done = readText(`${path}.done`, MEGABYTE);
  if (done === undefined) return undefined;
  return (
    bytes !== undefined && /sha256:\s*(\w+)/i.exec(done)?.[1]?.toLowerCase() === digestOf(bytes).slice(7)
  );
}

export function isStill(path: string): boolean {
  return [path, `${path}.done`].every((file) => Date.now() - (statOf(file)?.mtimeMs ?? 0) >= STILL_MS);
}

/** The file's last whole content. */
export function settledBytes(path: string, notify: Notify): Buffer | undefined {
  const bytes = readBytes(path, MEGABYTE);
  const watch = readWatch(path, notify);
  const vouched = isVouchedFor(path, bytes);
  if (vouched) {
    // Left there, it would disown the next edit by hand.
    if (!watch && isStill(path)) rmSync(`${path}.done`, { force: true });
    return bytes;
  }
  if (watch) {
    const before = bytesBefore(watch);
    if (bytes && !before?.equals(bytes))
      notify(
        isWatched(path, watch)
          ? `An interview is writing ${path}, so the taste from before it is used.`
          : `An interview that was cut short changed ${path}, so the taste from before it is used. \`ratchet taste\` puts that back.`,
      );
    return before;
  }
  if (vouched === undefined || !bytes) return bytes;
  notify(
    `${path} does not match the digest in ${path}.done, so it may be half written, and is not used. If it is whole, remove the .done file.`,
  );
  return readBytes(`${path}.bak`, MEGABYTE);
}
