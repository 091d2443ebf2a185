import type { Excerpt } from '../../report/report.ts';
import { statOf } from '../../system/files.ts';
import { MEGABYTE, readBytes } from '../../system/text.ts';
import { clip } from '../../system/wording.ts';

const LINES_IN_ALL = 30_000;
const LINES_EACH = { least: 20, most: 600 };
const LINE_BYTES = 400;
const LARGEST_PATCH: number = 16 * MEGABYTE;

/** The more diffs a page has, the shorter each is. */
export function linesForEach(diffs: number): number {
  return Math.max(LINES_EACH.least, Math.min(LINES_EACH.most, Math.floor(LINES_IN_ALL / diffs)));
}

export function excerptOf(lines: string[], most: number): Excerpt | undefined {
  if (lines.length === 0) return undefined;
  return {
    lines: lines.slice(0, most).map((line) => clip(line.replace(/\r$/, ''), LINE_BYTES)),
    omitted: Math.max(0, lines.length - most),
  };
}

export function excerptOfFile(path: string, most: number): Excerpt | undefined {
  if ((statOf(path)?.size ?? 0) > LARGEST_PATCH) return undefined;
  return excerptOf(readBytes(path, LARGEST_PATCH)?.toString().split('\n').slice(0, -1) ?? [], most);
}
