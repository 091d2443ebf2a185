import { rmSync } from 'node:fs';
import { RatchetError } from '../system/errors.ts';
import { statOf } from '../system/files.ts';
import { type Notify, writeAtomically } from '../system/stored.ts';
import { MEGABYTE, readBytes, userText } from '../system/text.ts';
import { TASTE_VERSION } from './dimensions.ts';
import { badTaste, parseTaste, VERSION_KEY } from './parse.ts';
import type { Place } from './places.ts';
import { checkDetectors } from './rules/examples.ts';
import { digestOf, readWatch } from './settling/settled.ts';
import { withFileLocked } from './settling/watch.ts';
import { DEFAULT_TEXT, fileAt, isDefault, type Taste, tasteIn } from './taste.ts';

/** Stands for a place that has no taste. */
const NO_FILE = 'none';

export interface WriteRequest {
  content: string;
  force?: boolean;
  /** The digest that the place had when it was read. */
  basedOn?: string;
}

export function digestAt(place: Place, notify: Notify): string {
  const file = fileAt(place, notify);
  return file ? digestOf(file.bytes) : NO_FILE;
}

/** Holds a new taste to more than one that is in use: each detector must come with its examples. */
export async function checkDraft({ scope, own }: Place, bytes: Buffer, notify: Notify): Promise<Taste> {
  if (bytes.length > MEGABYTE) throw badTaste(own, 'it is larger than 1 MB.');
  const taste = tasteIn({ scope, path: own, bytes }, notify);
  if (taste.prose === '' && taste.rules.length === 0) throw badTaste(own, 'it would be empty.');
  await checkDetectors(taste.rules, own, { needsExamples: true });
  return taste;
}

/** A taste that names no version was written for today's dimensions. */
export function draftOf({ own }: Place, content: string): Buffer {
  const text = `${userText(Buffer.from(content), own).trim()}\n`;
  const namesVersion = /^(taste.scoping.)?version\s*:/im.test(text);
  const line = `${VERSION_KEY}: ${TASTE_VERSION}\n`;
  if (namesVersion) return Buffer.from(text);
  return Buffer.from(/^---\n\w+:/.test(text) ? text.replace('\n', `\n${line}`) : `${line}\n${text}`);
}

function refuseToReplace(place: Place, { force, basedOn }: WriteRequest, notify: Notify): void {
  const file = fileAt(place, notify);
  if (basedOn !== undefined && basedOn !== (file ? digestOf(file.bytes) : NO_FILE))
    throw new RatchetError(
      'taste-changed',
      `${file?.path ?? place.own} changed since it was read.`,
      'Call taste_read again, make your edits to what it says now, and show them to the user.',
    );
  if (!file) return;
  try {
    parseTaste(userText(file.bytes, place.own), file.path ?? place.own, () => undefined);
  } catch (error) {
    // A broken file may be replaced, but not one that a later release wrote.
    if (!(error instanceof RatchetError) || error.code === 'newer-format') throw error;
  }
  if (!force && !isDefault(file.bytes))
    throw new RatchetError(
      'taste-customised',
      `${file.path} is a taste that someone has made their own.`,
      'Show the user what would change. On their yes, pass `force`; the old file is kept.',
    );
}

/** Of two writers at once, the second sees what the first wrote. */
export async function writeTaste(
  place: Place,
  request: WriteRequest,
  notify: Notify,
): Promise<{ taste: Taste; backup?: string }> {
  const path = place.own;
  const bytes = draftOf(place, request.content);
  const taste = await checkDraft(place, bytes, notify);
  return withFileLocked(path, notify, () => {
    refuseToReplace(place, request, notify);
    const old = readBytes(path);
    const backup = old && !old.equals(bytes) ? `${path}.bak` : undefined;
    if (old && backup) writeAtomically(backup, old);
    writeAtomically(path, bytes);
    // An interview in a terminal waits for this.
    if (readWatch(path, notify)) writeAtomically(`${path}.done`, digestOf(bytes));
    else rmSync(`${path}.done`, { force: true });
    return { taste, backup };
  });
}

/** Makes sure that the place has a file of its own to edit. */
export function seed(
  { own }: Place,
  notify: Notify,
  content: string | Buffer = DEFAULT_TEXT,
): Promise<string> {
  return withFileLocked(own, notify, () => {
    if (!statOf(own) && !readWatch(own, notify)) writeAtomically(own, content);
    return own;
  });
}
