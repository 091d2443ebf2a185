import { type ChangedFile, linesOf } from '../proposal.ts';

export interface Line {
  file: string;
  line: number;
  text: string;
}

/** The lines of a change that are not blank. Indentation does not make a line new. */
export interface LineChanges {
  written: Line[];
  /** Where each now stands. */
  moved: Line[];
  deleted: Line[];
}

function pick(file: string, text: string | undefined, numbers: number[]): Line[] {
  const lines = linesOf(text);
  return numbers
    .map((line) => ({ file, line, text: lines[line - 1] ?? '' }))
    .filter(({ text }) => text.trim());
}

export function addedLines({ path, newText, added }: ChangedFile): Line[] {
  return pick(path, newText, added);
}

export function removedLines({ path, oldText, removed }: ChangedFile): Line[] {
  return pick(path, oldText, removed);
}

export function sortLines(files: ChangedFile[]): LineChanges {
  const gone = new Map<string, Line[]>();
  for (const line of files.flatMap(removedLines)) {
    const same = gone.get(line.text.trim()) ?? [];
    gone.set(line.text.trim(), same);
    same.push(line);
  }
  const written: Line[] = [];
  const moved: Line[] = [];
  for (const line of files.flatMap(addedLines))
    (gone.get(line.text.trim())?.pop() ? moved : written).push(line);
  return { written, moved, deleted: [...gone.values()].flat() };
}

export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split('\n').length;
}

/** Where to look first. */
export function firstChangedLine({ added, removed }: ChangedFile): number {
  return added[0] ?? removed[0] ?? 1;
}
