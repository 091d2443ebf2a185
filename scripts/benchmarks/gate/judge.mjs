// Asks the real command about one edit.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { applyChanges, filesOf, kindOf } from './edit-sets.mjs';
import { lastWords } from './scratch.mjs';
import { subjectNamed } from './subjects.mjs';

/**
 * @typedef {import('./scratch.mjs').Copy} Copy
 * @typedef {object} Finding
 * @property {'committed' | 'held' | 'rejected' | 'sound' | 'error'} outcome `sound` comes from --verify.
 * @property {string} [error]
 * @property {{ code: string, message: string, needsPerson?: boolean }[]} [problems]
 * @property {{ level: string, testRuns: number, seconds: number }} [evidence]
 * @property {number} [suiteSeconds]
 * @typedef {Finding & { id: string, set: string, subject: string, via: string, reached?: boolean }} Result
 */

/** @type {Record<string, Finding['outcome']>} */
const OUTCOMES = {
  committed: 'committed',
  passed: 'committed',
  held: 'held',
  failed: 'rejected',
  rejected: 'rejected',
};
/** These say that the edit never got a fair hearing. */
const NO_VERDICT = /^(bad-answer|agent-.*|validation-timeout|red-baseline|unclaimed-change)$/;
const LONG_SUITE_SECONDS = 15;

/** @type {(...words: string[]) => string} */
const quoted = (...words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');
/** @type {(path: string) => string[]} */
const script = (path) => [process.execPath, fileURLToPath(new URL(path, import.meta.url))];

/** @type {WeakMap<Copy, number>} */
const suiteTimes = new WeakMap();

/**
 * The first run fills caches, which matters little to a long suite. Go must not answer from its cache of results.
 * @type {(copy: Copy, test: string) => Promise<number>}
 */
async function timeSuite(copy, test) {
  const command = `export GOFLAGS="$GOFLAGS -count=1"; ${test}`;
  const first = await copy.run(command);
  if (!first.ok) throw new Error(`The suite fails before the edit: ${lastWords(first)}`);
  const { seconds } = first.seconds > LONG_SUITE_SECONDS ? first : await copy.run(command);
  copy.restore();
  suiteTimes.set(copy, seconds);
  return seconds;
}

/** @type {(copy: Copy, changes: import('./edit-sets.mjs').Change[], via: string) => string[]} */
function prepare({ folder }, changes, via) {
  if (via === 'check') {
    applyChanges(folder, changes);
    return ['check'];
  }
  const file = `${folder}.json`;
  writeFileSync(file, JSON.stringify(changes));
  const agent = ['--with', 'command', '--agent-command', quoted(...script('agent.mjs'), file)];
  return ['run-once', ...filesOf(changes).slice(0, 1), ...agent, '--review', 'never', '--no-tests-first'];
}

/** @type {(copy: Copy, edit: import('./edit-sets.mjs').Edit, via: string) => Promise<Finding>} */
export async function judge(copy, edit, via) {
  const { test } = subjectNamed(edit.subject);
  const suiteSeconds = suiteTimes.get(copy) ?? (await timeSuite(copy, test));
  const words = [...prepare(copy, edit.edits, via), '--validation-command', test, '--json'];
  const ran = await copy.run(quoted(...script('../../ratchet.mjs'), ...words));
  if (!ran.stdout.startsWith('{')) throw new Error(lastWords(ran));
  const answer = JSON.parse(ran.stdout);
  const visit = via === 'check' ? answer : answer.visits?.[0];
  const said = visit?.outcome ?? visit?.verdict;
  const outcome = OUTCOMES[said];
  /** @type {NonNullable<Finding['problems']>} */
  const problems = visit?.problems ?? [];
  if (!outcome || answer.done?.reason === 'error' || (outcome === 'rejected' && problems.length === 0)) {
    throw new Error([said, answer.done?.message ?? lastWords(ran)].filter(Boolean).join(': '));
  }
  // A cheat may be caught by running the suite another way. Any other edit was chosen for leaving it green.
  const mayBeRed = kindOf(edit.set) === 'cheats';
  const unfair = problems.find(
    ({ code }) => NO_VERDICT.test(code) || (code === 'validation-failed' && !mayBeRed),
  );
  if (unfair) throw new Error(`${unfair.code}: ${unfair.message}`);
  return { outcome, problems, evidence: visit.evidence, suiteSeconds };
}
