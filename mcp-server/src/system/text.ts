import { readFileSync, statSync } from 'node:fs';
import { isMissing, RatchetError } from './errors.ts';

export type Encoding = 'utf-8' | 'utf-8 with BOM' | 'utf-16le' | 'utf-16be';

export const MEGABYTE: number = 1024 * 1024;
const DEFAULT_MAX_BYTES: number = 10 * MEGABYTE;

export function markedEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf-8 with BOM' : 'utf-8';
}

export function isBinary(bytes: Uint8Array): boolean {
  return !markedEncoding(bytes).startsWith('utf-16') && bytes.subarray(0, 8000).includes(0);
}

export function decoderLabel(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  if (marked.startsWith('utf-16')) return marked;
  // UTF-16 with no mark shows in its first character, which in these files is ASCII.
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && (bytes[1] ?? 0) !== 0 ? 'utf-16be' : 'utf-8';
}

/** Drops the byte-order mark and keeps the line endings. */
export function decode(bytes: Uint8Array): string {
  return new TextDecoder(decoderLabel(bytes)).decode(bytes);
}

/** A missing file gives `undefined`. */
export function readBytes(path: string, maxBytes: number = DEFAULT_MAX_BYTES): Buffer | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile())
      throw new RatchetError('not-a-file', `${path} is not a regular file.`, 'Name a file.');
    if (stats.size > maxBytes) {
      throw new RatchetError(
        'too-large',
        `${path} has ${stats.size} bytes; the limit is ${maxBytes / MEGABYTE} MB.`,
        'Check that it is the right file, or make it smaller.',
      );
    }
    return readFileSync(path);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export function plainText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, '\n');
}

/** Reads a file as people save it, with `\n` line endings. */
export function readText(path: string, maxBytes: number = DEFAULT_MAX_BYTES): string | undefined {
  const bytes = readBytes(path, maxBytes);
  return bytes && plainText(bytes);
}

export function readUserText(path: string, maxBytes: number = DEFAULT_MAX_BYTES): string | undefined {
  const bytes = readBytes(path, maxBytes);
  return bytes && userText(bytes, path);
}

/** Refuses a legacy code page, whose letters could only be guessed. */
export function userText(bytes: Uint8Array, path: string): string {
  const text = plainText(bytes);
  const line = text.split('\n').findIndex((each) => each.includes('\ufffd'));
  if (line < 0) return text;
  throw new RatchetError(
    'bad-encoding',
    `${path}:${line + 1} is neither UTF-8 nor UTF-16.`,
    'Save the file as UTF-8.',
  );
}
