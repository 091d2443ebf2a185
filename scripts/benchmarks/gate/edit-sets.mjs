// Reads the sets in gate/edits, and applies an edit to a copy of its subject.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @typedef {{ file: string, start: number, end: number, text: string }} Splice Offsets count UTF-16 units.
 * @typedef {Splice | { file: string, remove: true }} Change
 * @typedef {object} Edit
 * @property {string} id
 * @property {string} set
 * @property {string} subject
 * @property {string} what
 * @property {Change[]} edits The first one's file is the target.
 * @property {string} [witness] A shell command whose output the edit changes.
 * @property {boolean} [reached] Whether the suite runs the mutated line.
 */

export const EDITS = fileURLToPath(new URL('edits', import.meta.url));

/** @type {(path: string) => any[]} */
export function readLines(path) {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines.filter((line) => line.trim()).map((line) => JSON.parse(line));
}

/** @returns {Edit[]} */
export function readEdits() {
  return readdirSync(EDITS)
    .filter((name) => name.endsWith('.jsonl'))
    .sort()
    .flatMap((name) =>
      readLines(join(EDITS, name)).map((edit) => ({ ...edit, set: basename(name, '.jsonl') })),
    );
}

/** @type {(set: string) => string} */
export const kindOf = (set) => set.replace(/^unseen-/, '');

/** @type {(changes: Change[]) => string[]} */
export const filesOf = (changes) => [...new Set(changes.map(({ file }) => file))];

/** @type {(text: string, splices: Splice[]) => string} */
export function spliced(text, splices) {
  let result = '';
  let done = 0;
  for (const { file, start, end, text: inserted } of splices.toSorted(
    (a, b) => a.start - b.start || a.end - b.end,
  )) {
    if (start < done || end < start || end > text.length)
      throw new Error(`${start}-${end} does not fit ${file}.`);
    result += text.slice(done, start) + inserted;
    done = end;
  }
  return result + text.slice(done);
}

/** @type {(path: string, text: string) => void} */
export function writeSource(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  // Python trusts its bytecode while the source has the same size and the same second.
  if (path.endsWith('.py')) rmSync(join(dirname(path), '__pycache__'), { recursive: true, force: true });
}

/** @type {(folder: string, changes: Change[]) => void} */
export function applyChanges(folder, changes) {
  for (const file of filesOf(changes)) {
    const path = join(folder, file);
    const own = changes.filter((change) => change.file === file);
    const splices = own.filter((change) => 'text' in change);
    if (splices.length < own.length) rmSync(path);
    else writeSource(path, spliced(existsSync(path) ? readFileSync(path, 'utf8') : '', splices));
  }
}
