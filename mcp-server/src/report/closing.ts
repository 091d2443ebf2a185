import { count, listed, oneLine, shortId } from '../system/wording.ts';
import type { Ending, Summary, Visit } from './summary.ts';
import type { Usage } from './usage.ts';

const RESUMABLE: Ending['reason'][] = [
  'max-cost',
  'max-tokens',
  'until',
  'usage-limit',
  'host-unavailable',
  'interrupted',
];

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

export function dollars(amount: number): string {
  return `$${amount > 0 && amount < 0.01 ? Number(amount.toPrecision(2)) : amount.toFixed(2)}`;
}

export function tokensIn({ inputTokens, outputTokens }: Partial<Usage> = {}): number | undefined {
  return (inputTokens ?? outputTokens) === undefined ? undefined : (inputTokens ?? 0) + (outputTokens ?? 0);
}

/** Only what was measured. */
export function usageLine(usage: Usage): string {
  const tokens = tokensIn(usage);
  return [
    usage.seconds < 120 ? `${Math.round(usage.seconds)} s` : `${Math.round(usage.seconds / 60)} min`,
    ...(tokens === undefined ? [] : [`${tokens.toLocaleString('en')} tokens`]),
    ...(usage.costUsd === undefined ? [] : [dollars(usage.costUsd)]),
  ].join(', ');
}

function isWorthResuming({ done, counts, visits }: Summary): boolean {
  const last = visits.at(-1);
  const hasWork = counts.targetsLeft > 0 || (last?.outcome === 'interrupted' && !last.followUp);
  return hasWork && done !== undefined && RESUMABLE.includes(done.reason);
}

export function closingLines(summary: Summary): string[] {
  const { counts, usage, flakyTests, knownFailures, logs } = summary;
  const left = counts.targetsLeft > 0 ? `, ${count(counts.targetsLeft, 'target')} left` : '';
  return [
    `${count(counts.commits, 'commit')} in ${count(counts.visits, 'visit')}, ${counts.failed} failed${left}.`,
    ...(usage && tokensIn(usage) ? [`${count(usage.calls, 'call')} took ${usageLine(usage)}.`] : []),
    ...(summary.worktree && counts.commits > 0
      ? [`They are on the branch ${summary.branch}; see \`ratchet finish\`.`]
      : []),
    ...(isWorthResuming(summary) ? ['`ratchet run --resume` goes on from here.'] : []),
    ...(counts.held > 0 ? [`${counts.held} held for you to judge; see \`ratchet review\`.`] : []),
    ...(flakyTests.length > 0 ? [`Flaky tests: ${listed(flakyTests)}`] : []),
    ...(knownFailures.length > 0 ? [`Failing before the run: ${listed(knownFailures)}`] : []),
    `Logs: ${logs}`,
  ];
}
