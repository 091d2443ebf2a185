import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { startOf } from '../../system/files.ts';
import { decode, isBinary, MEGABYTE, markedEncoding } from '../../system/text.ts';
import { looksGenerated } from '../file-kinds.ts';
import { languageOf } from '../languages/languages.ts';
import { readSource, type SourceReading, unparsedSource } from './read-source.ts';
import { wordsIn } from './words.ts';

export interface Job {
  path: string;
  size: number;
  /** Whether it is the project's own code, in a language that is read. */
  parse: boolean;
}

/** All that is known of one content. */
export interface Reading extends Partial<SourceReading> {
  /** Absent when the content could not be read. */
  key?: string;
  /** Absent when it may have any. */
  words?: Int32Array;
  minified?: boolean;
}

const MAX_READ_BYTES: number = 64 * MEGABYTE;
const START_BYTES = 8192;

/** Module systems may go by the file's name, so that is part of the key. */
export function contentKey({ path, parse }: Job, bytes: Uint8Array): string {
  return createHash('sha256')
    .update(`${parse ? basename(path) : ''}\0`)
    .update(bytes)
    .digest('base64url')
    .slice(0, 22);
}

/** Of a large binary file, only the start. `undefined` for what is unreadable or too large. */
export function bytesOf(root: string, { path, size, parse }: Job): Buffer | undefined {
  try {
    const start = size > MEGABYTE && !parse ? startOf(join(root, path), START_BYTES) : undefined;
    if (start && isBinary(start)) return start;
    return size > MAX_READ_BYTES ? undefined : readFileSync(join(root, path));
  } catch {
    return undefined;
  }
}

function unreadFile({ path, parse }: Job): Reading {
  const language = parse ? languageOf(path) : undefined;
  return language ? { source: unparsedSource(language.grammar, 0) } : {};
}

export async function readFile(root: string, job: Job): Promise<Reading> {
  const bytes = bytesOf(root, job);
  return bytes ? readContent(job, bytes) : unreadFile(job);
}

export async function readContent(job: Job, bytes: Buffer): Promise<Reading> {
  const key = contentKey(job, bytes);
  const language = languageOf(job.path);
  // Code may hold a NUL in a string.
  if (isBinary(bytes) && !(language && isUtf8(bytes))) return { key, words: new Int32Array() };
  const isWide = markedEncoding(bytes).startsWith('utf-16') || bytes.subarray(0, 2).includes(0);
  const words = wordsIn(isWide ? Buffer.from(decode(bytes)) : bytes);
  if (!job.parse || !language) return { key, words };
  const text = decode(bytes);
  const start = text.slice(0, START_BYTES);
  // With no path, only a generator's mark counts.
  if (looksGenerated(job.path, start)) return { key, words, minified: !looksGenerated('', start) };
  return { key, words, ...(await readSource(job.path, text, language)) };
}
