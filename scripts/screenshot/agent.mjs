// Stands in for a model: at each step it makes the target's next edit from the sample.
import { readFileSync, writeFileSync } from 'node:fs';
import { MODULES, sourceOf } from './sample.mjs';

if (process.env.RATCHET_STEP !== 'edit') throw new Error('The sample has answers only for edits.');

const path = process.env.RATCHET_FILES ?? '';
const { name = '', edits = [] } = MODULES[path] ?? {};
const text = readFileSync(path, 'utf8');
const edit = edits[edits.findIndex(({ code }) => text.includes(code)) + 1];

if (edit) writeFileSync(path, sourceOf(name, edit.code));
console.log(
  JSON.stringify(
    edit ? { summary: edit.summary, why: edit.why } : { outcome: 'nothing-to-do', why: 'It reads well.' },
  ),
);
