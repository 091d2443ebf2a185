import { count, listed, oneLine, shortId } from '../system/wording.ts';
import type { Summary, Visit } from './summary.ts';

function detail({ subject, problems, why }: Visit): string {
  return oneLine(subject ?? problems?.[0]?.message ?? why ?? '');
}

function diffstat({ diffstat: stat }: Visit): string {
  return stat ? `${count(stat.files, 'file')} +${stat.insertions} -${stat.deletions}` : '';
}

function idOf({ commit, held }: Visit): string {
  return shortId(commit ?? held ?? '');
}

export function visitLine(visit: Visit): string {
  const commit = idOf(visit) && ` ${idOf(visit)}`;
  const stat = visit.diffstat ? ` (${diffstat(visit)})` : '';
  return `${visit.outcome}${commit}: ${visit.target}${detail(visit) && `: ${detail(visit)}`}${stat}`;
}

/** One row a visit, cut to `width` columns. */
export function visitTable(visits: Visit[], width: number): string[] {
  const rows = [
    ['Outcome', 'Target', 'Commit', 'Diffstat', 'What'],
    ...visits.map((visit) => [visit.outcome, visit.target, idOf(visit), diffstat(visit), detail(visit)]),
  ];
  const widths = [0, 1, 2, 3].map((column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) => {
    const line = row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
    return line.length > width ? `${line.slice(0, width - 1)}…` : line.trimEnd();
  });
}

export function closingLines({ counts, flakyTests, knownFailures, logs }: Summary): string[] {
  const left = counts.targetsLeft > 0 ? `, ${count(counts.targetsLeft, 'target')} left` : '';
  return [
    `${count(counts.commits, 'commit')} in ${count(counts.visits, 'visit')}, ${counts.failed} failed${left}.`,
    ...(counts.held > 0 ? [`${counts.held} held for you to judge; see \`ratchet review\`.`] : []),
    ...(flakyTests.length > 0 ? [`Flaky tests: ${listed(flakyTests)}`] : []),
    ...(knownFailures.length > 0 ? [`Failing before the run: ${listed(knownFailures)}`] : []),
    `Logs: ${logs}`,
  ];
}
