import { count, shortId } from '../system/wording.ts';
import { dollars, tokensIn } from './closing.ts';
import type { Figure, MigrationProgress, Report, Setback, Standing } from './report.ts';
import type { Visit } from './summary.ts';
import type { Usage } from './usage.ts';

// Words that the page and the Markdown share.

export const FIGURE_NAMES: Record<Figure, string> = {
  findings: 'Complexity findings',
  decisions: 'Decision points',
  lines: 'Lines of code',
};

export const STANDINGS: Record<Exclude<Standing, 'kept'>, string> = {
  undone: 'undone since',
  adrift: 'on no branch now',
};

const FATES: Record<Setback['outcome'], string> = {
  committed: 'mended',
  answered: 'mended',
  held: 'mended, then held',
  failed: 'rolled back',
  'gave-up': 'given up',
  'nothing-to-do': 'withdrawn',
  unchanged: 'withdrawn',
  interrupted: 'cut short',
  open: 'still open',
};

export function fateOf({ outcome, commit }: Setback): string {
  return commit ? `${FATES[outcome]} in ${shortId(commit)}` : FATES[outcome];
}

export function number(value: number): string {
  return value.toLocaleString('en-US');
}

export function signed(value: number): string {
  return value === 0 ? 'no change' : `${value < 0 ? '−' : '+'}${number(Math.abs(value))}`;
}

export function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** In the zone of this machine, which it names. */
export function moment(iso: string): string {
  const date = new Date(iso);
  if (Number.isNaN(date.getTime())) return iso;
  const day = { day: 'numeric', month: 'short', year: 'numeric' } as const;
  return date.toLocaleString('en-GB', { ...day, hour: '2-digit', minute: '2-digit', timeZoneName: 'short' });
}

/** What was measured of it, money first, divided `among` so many. */
export function spending(usage: Usage | undefined, among: number = 1): string[] {
  if (!usage) return [];
  const { costUsd, seconds } = usage;
  const tokens = tokensIn(usage);
  return [
    ...(costUsd === undefined ? [] : [dollars(costUsd / among)]),
    ...(tokens === undefined
      ? []
      : [`${Math.round(tokens / among).toLocaleString('en-US', { notation: 'compact' })} tokens`]),
    `${duration(seconds / among)} of agent time`,
  ];
}

export function tally({ commits, summary }: Report): string {
  const targets = new Set(summary.visits.filter(({ task }) => !task).map(({ target }) => target));
  return `${commits.length === 0 ? 'No commit' : count(commits.length, 'commit')} from ${count(targets.size, 'target')}`;
}

export function size({ files, insertions, deletions }: NonNullable<Visit['diffstat']>): string {
  return `${count(files, 'file')}, +${insertions} −${deletions}`;
}

export function progressOf(migration: MigrationProgress): string {
  const { standing, phasesDone, phaseCount, phase, reason, wakesAt, error } = migration;
  if (error) return 'It cannot be read.';
  return [
    phaseCount > 0 ? `${phasesDone} of ${count(phaseCount, 'phase')} done.` : 'No phases yet.',
    ...(phase && standing !== 'over' ? [`Next: ${phase}.`] : []),
    ...(reason && standing === 'blocked' ? [reason] : []),
    ...(wakesAt ? [`It wakes on ${moment(wakesAt)}.`] : []),
  ].join(' ');
}
