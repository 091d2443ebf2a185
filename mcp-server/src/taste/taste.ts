import type { Repository } from '../git/repository.ts';
import type { Notify } from '../system/stored.ts';
import { userText } from '../system/text.ts';
import defaultTaste from './default-taste.md?raw';
import { type Parsed, parseTaste } from './parse.ts';
import { type Place, placesOf, SCOPES, type Scope } from './places.ts';
import { forBrief } from './render.ts';
import { digestOf, settledBytes } from './settling/settled.ts';

const BRIEF_BYTES = 8000;

export const DEFAULT_TEXT: string = defaultTaste;

export interface TasteFile {
  scope: Scope | 'default';
  /** The default has none. */
  path?: string;
  bytes: Buffer;
}

export interface Taste extends Parsed, Omit<TasteFile, 'bytes'> {
  text: string;
  digest: string;
}

export type ReadFile = (path: string, notify: Notify) => Buffer | undefined;

export function isDefault(bytes: Buffer): boolean {
  return bytes.equals(Buffer.from(DEFAULT_TEXT));
}

/** An untouched private copy of the default is there to be edited, and hides no other file. */
export function fileAt(place: Place, notify: Notify, read: ReadFile = settledBytes): TasteFile | undefined {
  for (const path of [place.own, place.inherited]) {
    const bytes = path === undefined ? undefined : read(path, notify);
    if (bytes && (place.scope === 'team' || !isDefault(bytes))) return { scope: place.scope, path, bytes };
  }
  return undefined;
}

export function firstFile(places: Place[], notify: Notify, read?: ReadFile): TasteFile {
  for (const place of places) {
    const file = fileAt(place, notify, read);
    if (file) return file;
  }
  return { scope: 'default', bytes: Buffer.from(DEFAULT_TEXT) };
}

export function activeFile(repo: Repository, notify: Notify, read?: ReadFile): TasteFile {
  const places = placesOf(repo, notify);
  return firstFile(
    SCOPES.map((scope) => places[scope]),
    notify,
    read,
  );
}

export function tasteIn({ bytes, ...file }: TasteFile, notify: Notify): Taste {
  const name = file.path ?? 'the default';
  const text = userText(bytes, name);
  const parsed = parseTaste(text, name, notify);
  const size = Buffer.byteLength(forBrief(parsed));
  if (size === 0) notify(`The taste in ${name} is empty, so briefs hold none.`);
  if (size > BRIEF_BYTES)
    notify(
      `Warning: the taste in ${name} is too long for a brief: ${size} bytes, where ${BRIEF_BYTES} is plenty. None of it is cut, so each step pays for it. Shorten it.`,
    );
  return { ...file, ...parsed, text, digest: digestOf(bytes) };
}

/** What the owner likes. */
export function activeTaste(repo: Repository, notify: Notify, read?: ReadFile): Taste {
  return tasteIn(activeFile(repo, notify, read), notify);
}
