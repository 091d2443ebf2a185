// Puts recorded edits through the real gate, and counts which get in. The engine alone is measured:
// there is no reviewer and no tests-first step.
import { appendFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { readEdits, readLines } from './gate/edit-sets.mjs';
import { judge } from './gate/judge.mjs';
import { lineOf, tablesOf } from './gate/report.mjs';
import { copySubject } from './gate/scratch.mjs';
import { subjectNamed } from './gate/subjects.mjs';
import { verify } from './gate/verify.mjs';

/** @typedef {import('./gate/judge.mjs').Result} Result */

/** @type {(text: string, earlier?: string[]) => string[]} */
const list = (text, earlier = []) => [...earlier, ...text.split(',')];
const command = new Command('gate.mjs')
  .requiredOption('--subjects <dir>', 'holds a git repository for each subject; it is only read')
  .option('--set <a,b>', 'only these sets', list)
  .option('--subject <a,b>', 'only these subjects', list)
  .option('--id <a,b>', 'only these edits', list)
  .option('--jobs <n>', 'edits at a time', Number, 1)
  .option('--out <file>', 'append results here, and skip the edits that it has without an error')
  .addOption(
    new Option('--via <command>', 'the command to ask').choices(['run-once', 'check']).default('run-once'),
  )
  .option('--verify', 'check the sets themselves, without the engine')
  .parse();
const flags = command.opts();
const via = flags.verify ? 'verify' : flags.via;
if (!Number.isInteger(flags.jobs) || flags.jobs < 1) command.error('--jobs takes a whole number from 1.');

const all = readEdits();
const FILTERS = /** @type {const} */ (['set', 'subject', 'id']);
for (const key of FILTERS) {
  const unknown = flags[key]?.find((/** @type {string} */ name) => !all.some((edit) => edit[key] === name));
  if (unknown !== undefined) command.error(`No edit has the ${key} ${unknown}.`);
}
const edits = all.filter((edit) => FILTERS.every((key) => flags[key]?.includes(edit[key]) ?? true));
if (edits.length === 0) command.error('No edit fits all the filters.');
for (const name of new Set(edits.map(({ subject }) => subject))) {
  subjectNamed(name);
  if (!existsSync(join(flags.subjects, name, '.git')))
    command.error(`${flags.subjects} has no repository ${name}.`);
}

/** @type {(edit: { set: string, id: string }) => string} */
const keyOf = ({ set, id }) => `${set}/${id}`;
if (new Set(all.map(keyOf)).size < all.length) command.error('Two edits of one set have the same id.');
/** @type {Result[]} */
const earlier = flags.out ? readLines(flags.out) : [];
const results = new Map(
  earlier
    .filter((result) => result.via === via && result.outcome !== 'error')
    .map((result) => [keyOf(result), result]),
);
const queue = edits.filter((edit) => !results.has(keyOf(edit)));

/** @type {(scratch: string) => Promise<void>} */
async function work(scratch) {
  /** @type {Map<string, import('./gate/scratch.mjs').Copy>} */
  const copies = new Map();
  for (let edit = queue.shift(); edit; edit = queue.shift()) {
    const { id, set, subject, reached } = edit;
    const copy = copies.get(subject) ?? copySubject(resolve(flags.subjects), subject, scratch);
    copies.set(subject, copy);
    const found = await (via === 'verify' ? verify(copy, edit) : judge(copy, edit, via)).catch((error) => ({
      outcome: /** @type {const} */ ('error'),
      error: error.message,
    }));
    copy.restore();
    const result = { id, set, subject, reached, via, ...found };
    results.set(keyOf(edit), result);
    if (flags.out) appendFileSync(flags.out, `${JSON.stringify(result)}\n`);
    console.log(lineOf(result));
  }
}

const root = mkdtempSync(join(tmpdir(), 'ratchet-gate-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
await Promise.all(Array.from({ length: flags.jobs }, () => work(mkdtempSync(join(root, 'job-')))));

const chosen = edits.flatMap((edit) => results.get(keyOf(edit)) ?? []);
const errors = chosen.filter(({ outcome }) => outcome === 'error').length;
console.log(
  `\n${via === 'verify' ? `${chosen.length - errors} of ${chosen.length} edits are sound.` : tablesOf(chosen)}`,
);
process.exitCode = errors > 0 ? 1 : 0;
