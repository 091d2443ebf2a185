import { shortHash } from '../../system/folders.ts';
import type { Refusal } from './store.ts';

const SAME_SHARE = 0.8;

export interface EditedFile {
  path: string;
  removed: string[];
  added: string[];
}

export function markOf(sign: '-' | '+', path: string, line: string): string {
  return sign + shortHash(`${path}\n${line.replace(/[\s;,]/g, '').replaceAll('"', "'")}`).slice(0, 10);
}

/** One for each line that a change takes out or puts in. Layout and the line's number do not count. */
export function marksOf(files: EditedFile[]): string[] {
  return files.flatMap(({ path, removed, added }) => {
    const marks = (sign: '-' | '+', lines: string[]): string[] =>
      lines.filter((line) => /[\p{L}\p{N}]/u.test(line)).map((line) => markOf(sign, path, line));
    return [...new Set([...marks('-', removed), ...marks('+', added)])];
  });
}

/** Whether a change holds nearly all of one that was turned down, whatever else it does. */
export function repeats(marks: Set<string>, refusal: Refusal): boolean {
  const shared = refusal.marks.filter((mark) => marks.has(mark)).length;
  return shared > 0 && shared >= refusal.marks.length * SAME_SHARE;
}
