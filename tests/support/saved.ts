import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { REPOSITORY } from '../launcher/plugin-copy.ts';

/** Real files of `continuous-refactoring`, which are not part of this repository. */
export const REAL_FILES = join(
  process.env.RATCHET_SHARED_DATA ?? resolve(REPOSITORY, '../shared/data'),
  'continuous-refactoring',
);

export function needRealFiles({ skip }) {
  skip(!existsSync(REAL_FILES), `${REAL_FILES} is absent`);
}

const crlf = (text: string) => text.replaceAll('\n', '\r\n');

/** The ways in which an editor may save a text. */
export const SAVED_AS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(crlf(text)),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16 LE with CRLF': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no BOM': (text) => Buffer.from(text, 'utf16le'),
  'blank lines around it': (text) => Buffer.from(`\n\n${text}\n\n`),
  'no last newline': (text) => Buffer.from(text.trimEnd()),
};
