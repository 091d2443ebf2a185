// The benchmark's agent: applies the changes in the given file. Its answer is the same for every set.
import { readFileSync } from 'node:fs';
import { applyChanges, filesOf } from './edit-sets.mjs';

const changes = JSON.parse(readFileSync(process.argv[2] ?? '', 'utf8'));
const files = filesOf(changes);
applyChanges('.', changes);
console.log(
  JSON.stringify({ summary: `tidy ${files[0]}`, why: 'It was harder to read than it had to be.', files }),
);
