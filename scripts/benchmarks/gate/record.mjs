// Prints the uncommitted change in a copy of a subject as one line of a set, to append to edits/<set>.jsonl.
// The line holds positions and changed words only, so that the sets carry no copy of the subjects.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { diffWordsWithSpace } from 'diff';

const USAGE =
  'usage: record.mjs --id ID --what TEXT [--subject NAME] [--target FILE] [--witness COMMAND] [DIR]';

/** @typedef {{ file: string, start: number, end: number, text: string }} Replacement */
/** @typedef {Replacement | { file: string, remove: true }} Edit */

/** @type {(directory: string, ...args: string[]) => string} */
const git = (directory, ...args) =>
  execFileSync('git', args, { cwd: directory, encoding: 'utf8', maxBuffer: Number.POSITIVE_INFINITY });

/** @type {(listing: string) => string[]} */
const paths = (listing) => listing.split('\0').filter(Boolean);

/**
 * Changed words with only white space between them become one replacement, which keeps a line readable.
 * @type {(file: string, before: string, after: string) => Replacement[]}
 */
function replacements(file, before, after) {
  /** @type {Replacement[]} */
  const found = [];
  let offset = 0;
  for (const { added, removed, value } of diffWordsWithSpace(before, after)) {
    const start = offset;
    if (!added) offset += value.length;
    if (!added && !removed) continue;

    const text = added ? value : '';
    const last = found.at(-1);
    const gap = before.slice(last?.end, start);
    if (last && gap.trim() === '') {
      last.end = offset;
      last.text += gap + text;
    } else {
      found.push({ file, start, end: offset, text });
    }
  }
  return found;
}

/** @type {(root: string) => Edit[]} */
function uncommittedEdits(root) {
  const committed = new Set(paths(git(root, 'ls-tree', '-rz', '--name-only', 'HEAD')));
  const changed = new Set([
    ...paths(git(root, 'diff', '-z', '--name-only', '--no-renames', 'HEAD')),
    ...paths(git(root, 'ls-files', '-z', '--others', '--exclude-standard')),
  ]);

  /** @type {(file: string) => Edit[]} */
  const editsOf = (file) => {
    if (!existsSync(join(root, file))) return [{ file, remove: true }];
    const after = readFileSync(join(root, file), 'utf8');
    if (!committed.has(file)) return [{ file, start: 0, end: 0, text: after }];
    // With the filters, offsets count the line endings of the checkout and not those of the blob.
    return replacements(file, git(root, 'cat-file', '--filters', `HEAD:${file}`), after);
  };
  return [...changed].flatMap(editsOf);
}

/** @type {(message: string, exitCode: number) => never} */
function refuse(message, exitCode) {
  console.error(message);
  process.exit(exitCode);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    id: { type: 'string' },
    what: { type: 'string' },
    subject: { type: 'string' },
    target: { type: 'string' },
    witness: { type: 'string' },
  },
});
if (!values.id || !values.what || positionals.length > 1) refuse(USAGE, 2);

const root = git(positionals[0] ?? '.', 'rev-parse', '--show-toplevel').trim();
const { id, what, witness, target, subject = basename(root) } = values;
const edits = uncommittedEdits(root);
if (edits.length === 0) refuse(`${root} has no uncommitted change. Make the edit there first.`, 1);
if (target && !edits.some(({ file }) => file === target)) {
  refuse(`${target} has not changed. Give --target a changed file, by its path from ${root}.`, 1);
}

// A set names its target by putting that file's edits first.
edits.sort((a, b) => Number(b.file === target) - Number(a.file === target));
console.log(JSON.stringify({ id, subject, what, edits, witness }));
