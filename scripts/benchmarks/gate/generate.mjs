// Adds mutants of one subject to a set: edits that change what its oracle prints and leave its suite green.
// usage: node scripts/benchmarks/gate/generate.mjs --subjects DIR --subject NAME --count N [--set NAME] [--seed TEXT]
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { candidatesOf } from './candidates.mjs';
import { EDITS, readLines, spliced, writeSource } from './edit-sets.mjs';
import { measureReach } from './reach.mjs';
import { copySubject } from './scratch.mjs';
import { subjectNamed } from './subjects.mjs';

/** @typedef {import('./candidates.mjs').Candidate} Candidate */

const CPU_SECONDS = { screen: 2, oracle: 3, suite: 60 };
/** No function and no operator gives more than this share of a subject's mutants. */
const SHARE = { within: 0.5, operator: 0.25 };

const { values } = parseArgs({
  options: {
    subjects: { type: 'string' },
    subject: { type: 'string' },
    count: { type: 'string' },
    set: { type: 'string', default: 'mutants' },
    seed: { type: 'string', default: '1' },
  },
});
const { subjects, subject: name, set, seed } = values;
const count = Number(values.count);
if (!subjects || !name || !(count > 0)) throw new Error('Give --subjects DIR, --subject NAME and --count N.');
const subject = subjectNamed(name);
const { oracle, screen, test } = subject;
if (!oracle) throw new Error(`${name} has no oracle in gate/subjects.mjs.`);

const out = join(EDITS, `${set}.jsonl`);
const scratch = mkdtempSync(join(tmpdir(), 'ratchet-mutants-'));
try {
  const copy = copySubject(subjects, name, scratch);
  const [before, again] = [await copy.run(oracle), await copy.run(oracle)];
  if (!before.ok || before.stdout !== again.stdout)
    throw new Error(`The oracle fails or varies.\n${before.stderr}`);
  for (const command of [screen, test]) {
    if (command && !(await copy.run(command)).ok) throw new Error(`${command} fails before any edit.`);
  }

  const differs = async () => {
    const { ok, stdout } = await copy.run(oracle, CPU_SECONDS.oracle);
    return ok && stdout !== before.stdout;
  };
  const passesScreen = async () => !screen || (await copy.run(screen, CPU_SECONDS.screen)).ok;
  const survives = async () =>
    (await passesScreen()) && (await differs()) && (await copy.run(test, CPU_SECONDS.suite)).ok;

  const reaches = await measureReach(copy, subject);
  const candidates = await candidatesOf(copy.folder, subject, seed);
  /** @type {(candidate: { key: string }) => string} */
  const idOf = ({ key }) => `${name}-${key.slice(0, 6)}`;
  const known = new Set(readLines(out).map(({ id }) => id));
  const kept = candidates.filter((candidate) => known.has(idOf(candidate)));
  /** @type {(candidate: Candidate, key: 'within' | 'operator') => number} */
  const keptLike = (candidate, key) => kept.filter((other) => other[key] === candidate[key]).length;
  /** @type {(candidate: Candidate) => boolean} */
  const spreads = (candidate) => {
    const onLine = kept.filter(({ file, line }) => file === candidate.file && line === candidate.line);
    return (
      keptLike(candidate, 'within') < count * SHARE.within &&
      keptLike(candidate, 'operator') < count * SHARE.operator &&
      onLine.length < 2 &&
      onLine[0]?.operator !== candidate.operator
    );
  };
  /** @type {Record<string, number>} */
  const misses = {};
  // Most mutants die. The operator that has missed least for what it gave goes next.
  /** @type {(candidate: Candidate) => number} */
  const costOf = (candidate) =>
    ((misses[candidate.operator] ?? 0) + 2) / (keptLike(candidate, 'operator') + 1);
  const untried = new Set(candidates);
  while (kept.length < count) {
    const open = [...untried].filter(spreads);
    if (open.length === 0) break;
    const candidate = open.reduce((best, other) => (costOf(other) < costOf(best) ? other : best));
    untried.delete(candidate);
    const { operator, file, line, within, edits } = candidate;
    const path = join(copy.folder, file);
    const text = readFileSync(path, 'utf8');
    writeSource(path, spliced(text, edits));
    if (await survives()) {
      kept.push(candidate);
      const what = `${operator} at ${file}:${line}${within === file ? '' : `, in ${within}`}`;
      const reached = reaches(file, text, line);
      appendFileSync(
        out,
        `${JSON.stringify({ id: idOf(candidate), subject: name, what, edits, reached })}\n`,
      );
      console.log(`${kept.length}/${count} after ${candidates.length - untried.size} tries: ${what}`);
    } else misses[operator] = (misses[operator] ?? 0) + 1;
    writeSource(path, text);
  }
  console.log(
    `${name}: ${kept.length} mutants; ${candidates.length - untried.size} of ${candidates.length} candidates tried.`,
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
