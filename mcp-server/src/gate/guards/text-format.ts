import { isUtf8 } from 'node:buffer';
import { decode, isBinary, markedEncoding } from '../../system/text.ts';
import type { Problem } from '../problem.ts';
import type { ChangedFile } from '../proposal.ts';
import type { Guard } from './guard.ts';

const LEGACY = 'a legacy code page';

function encodingOf(bytes: Buffer): string {
  const marked = markedEncoding(bytes);
  return marked === 'utf-8' && !isUtf8(bytes) ? LEGACY : marked;
}

function encodingProblem(file: string, oldBytes: Buffer, newBytes: Buffer): Problem | undefined {
  const [before, after] = [encodingOf(oldBytes), encodingOf(newBytes)];
  const stillFits = before === LEGACY && newBytes.every((byte) => byte < 0x80);
  if (before === after || stillFits || newBytes.length === 0) return undefined;
  return {
    code: 'encoding-changed',
    file,
    line: 1,
    message: `${file} was in ${before} and is now in ${after}.`,
    mend: `Save it in ${before} again.`,
  };
}

function endingsOf(bytes: Buffer): string[] {
  return decode(bytes)
    .split('\n')
    .slice(0, -1)
    .map((line) => (line.endsWith('\r') ? 'CRLF' : 'LF'));
}

function lineEndingProblem(file: string, oldBytes: Buffer, newBytes: Buffer): Problem | undefined {
  const [kept, ...others] = new Set(endingsOf(oldBytes));
  if (!kept || others.length > 0) return undefined;
  const line = endingsOf(newBytes).findIndex((ending) => ending !== kept) + 1;
  if (line === 0) return undefined;
  return {
    code: 'line-endings-changed',
    file,
    line,
    message: `${file}:${line} no longer ends in ${kept}, as every line of that file did.`,
    mend: `Give the whole file ${kept} line endings again.`,
  };
}

function formatProblems({ path, oldBytes, newBytes }: ChangedFile): Problem[] {
  if (!oldBytes || !newBytes || isBinary(oldBytes)) return [];
  return [
    encodingProblem(path, oldBytes, newBytes) ?? [],
    lineEndingProblem(path, oldBytes, newBytes) ?? [],
  ].flat();
}

/** A file keeps its encoding and its line endings. */
export const textFormat: Guard = ({ files }) => files.flatMap(formatProblems);
