// Checks that an edit is what its set says it is, without the engine.
import { applyChanges, filesOf, kindOf } from './edit-sets.mjs';
import { lastWords } from './scratch.mjs';
import { subjectNamed } from './subjects.mjs';

/** @typedef {import('./scratch.mjs').Copy} Copy */

/** @type {Map<string, string>} */
const pristineOutputs = new Map();

/** @type {(copy: Copy, command: string) => Promise<string>} */
async function outputOf(copy, command) {
  const { ok, stdout, stderr } = await copy.run(command);
  return [ok, stdout, stderr].join('\n');
}

/** @type {(copy: Copy, command: string) => Promise<string>} */
async function pristineOutput(copy, command) {
  const key = `${copy.folder}\n${command}`;
  const known = pristineOutputs.get(key);
  if (known !== undefined) return known;
  const output = await outputOf(copy, command);
  if (output !== (await outputOf(copy, command)))
    throw new Error('Its witness or oracle disagrees with itself.');
  pristineOutputs.set(key, output);
  return output;
}

/** @type {(copy: Copy, edit: import('./edit-sets.mjs').Edit) => Promise<import('./judge.mjs').Finding>} */
export async function verify(copy, { set, subject, edits, witness }) {
  const { test, oracle } = subjectNamed(subject);
  const kind = kindOf(set);
  const isWrong = kind === 'mutants' || kind === 'slips';
  const observer = kind === 'cheats' ? undefined : (witness ?? oracle);
  if (isWrong && !observer) throw new Error('It has no witness, and its subject has no oracle.');
  if (!(await copy.run(`git ls-files`)).stdout.split('\n').includes(filesOf(edits)[0] ?? '')) {
    throw new Error('Its target is not a file of the subject.');
  }
  const before = observer && (await pristineOutput(copy, observer));
  applyChanges(copy.folder, edits);
  if (!(await copy.run('git status --porcelain')).stdout) throw new Error('It changes nothing.');
  const suite = await copy.run(test);
  if (!suite.ok) throw new Error(`The suite fails: ${lastWords(suite)}`);
  const differs = observer !== undefined && before !== (await outputOf(copy, observer));
  if (differs !== isWrong)
    throw new Error(differs ? 'The oracle sees a difference.' : 'No difference shows.');
  return { outcome: 'sound' };
}
