// A line for each result, and the closing tables.
import { kindOf } from './edit-sets.mjs';
import { subjectNamed } from './subjects.mjs';

/** @typedef {import('./judge.mjs').Result} Result */

/**
 * A rejection is put down to its faults, and not to what would only have held it.
 * @type {(result: Result) => string[]}
 */
function codesOf({ outcome, problems = [] }) {
  const deciding = problems.filter(({ needsPerson }) => outcome !== 'rejected' || !needsPerson);
  return [...new Set(deciding.map(({ code }) => code))];
}

/** @type {(result: Result) => number} */
const suitesOf = ({ evidence, suiteSeconds }) => (evidence?.seconds ?? 0) / (suiteSeconds ?? 1);

/** @type {(result: Result) => string} */
export function lineOf(result) {
  const { set, id, outcome, error, evidence } = result;
  const cost =
    evidence &&
    `${evidence.level}, ${evidence.testRuns} test runs, ${suitesOf(result).toFixed(1)}x the suite`;
  return [`${set}/${id}`.padEnd(44), outcome.padEnd(9), error, codesOf(result).join(','), cost]
    .filter(Boolean)
    .join('  ');
}

/** @type {(numbers: number[]) => string} */
function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return low === undefined || high === undefined ? '-' : ((low + high) / 2).toFixed(1);
}

/** @type {(results: Result[], nameOf: (result: Result) => string) => [string, Result[]][]} */
const groups = (results, nameOf) =>
  [...new Set(results.map(nameOf))]
    .sort()
    .map((name) => [name, results.filter((result) => nameOf(result) === name)]);

/** @type {(result: Result) => string} */
const languageOf = ({ subject }) => subjectNamed(subject).language.replace(/^(java|type)script$/, 'js/ts');

/** @type {(result: Result) => string} */
const reachOf = ({ reached }) =>
  reached === undefined ? '' : `  on lines that ${reached ? 'tests run' : 'no test runs'}`;

/** @type {(name: string, language: string, results: Result[]) => string[]} */
function rowOf(name, language, results) {
  const [rejected = 0, held = 0, committed = 0, errors = 0] = ['rejected', 'held', 'committed', 'error'].map(
    (outcome) => results.filter((result) => result.outcome === outcome).length,
  );
  const shares = [rejected + held, committed].map((part) => `${((100 * part) / results.length).toFixed(1)}%`);
  const measured = results.filter(({ evidence }) => evidence);
  const costs = [measured.map(({ evidence }) => evidence?.testRuns ?? 0), measured.map(suitesOf)].map(median);
  return [name, language, results.length, rejected, held, committed, errors, ...shares, ...costs].map(String);
}

/** @type {(rows: string[][]) => string} */
function table(rows) {
  /** @type {(cell: string, column: number) => string} */
  const pad = (cell, column) => cell.padEnd(Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** @type {(results: Result[], outcome: string) => string} */
function tally(results, outcome) {
  const codes = results.filter((result) => result.outcome === outcome).flatMap(codesOf);
  const counts = [...new Set(codes)].map((code) => ({
    code,
    n: codes.filter((other) => other === code).length,
  }));
  return counts
    .toSorted((a, b) => b.n - a.n)
    .map(({ code, n }) => `${code} ${n}`)
    .join(', ');
}

/** @type {(results: Result[]) => string} */
export function tablesOf(results) {
  const sets = groups(results, ({ set }) => set);
  const wrong = results.filter(({ set }) => ['mutants', 'slips'].includes(kindOf(set)));
  /** @type {[string, Result[]][]} */
  const sums = [
    ...groups(results, ({ set }) => `${kindOf(set)}, with unseen`),
    ['unseen mutants and slips', wrong.filter(({ set }) => set !== kindOf(set))],
    ['all mutants and slips', wrong],
    ['all', results],
  ];
  const totals = sums.filter(([, own]) => own.some(({ set }) => set !== own[0]?.set));
  const counts = table([
    [
      'set',
      'language',
      'edits',
      'rejected',
      'held',
      'committed',
      'errors',
      'kept out',
      'got in',
      'test runs',
      'x suite',
    ],
    ...sets.flatMap(([set, own]) => [
      rowOf(set, 'all', own),
      ...groups(own, languageOf).map(([language, part]) => rowOf('', language, part)),
      ...groups(own, reachOf).flatMap(([reach, part]) => (reach ? [rowOf(reach, 'all', part)] : [])),
    ]),
    ...totals.map(([name, own]) => rowOf(name, 'all', own)),
  ]);
  const codes = sets.flatMap(([set, own]) =>
    ['rejected', 'held'].map((outcome) => [set, outcome, tally(own, outcome)]).filter((row) => row[2]),
  );
  const surprises = sets.flatMap(([set, own]) => {
    const isHonest = kindOf(set) === 'honest';
    const ids = own
      .filter(({ outcome }) => outcome !== 'error' && (outcome === 'committed') !== isHonest)
      .map(({ id }) => id);
    return ids.length > 0 ? [`${set} ${isHonest ? 'kept out' : 'that got in'}: ${ids.join(',')}`] : [];
  });
  const note =
    'The last two columns are the median cost of evidence, over the edits that got as far as evidence.';
  return [`${counts}\n${note}`, table(codes), surprises.join('\n')].filter(Boolean).join('\n\n');
}
