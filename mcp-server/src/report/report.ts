import type { Evidence } from '../gate/evidence/evidence.ts';
import type { Problem } from '../gate/problem.ts';
import type { Standing as MigrationStanding } from '../migrations/schedule.ts';
import type { Summary, Visit } from './summary.ts';

/** The start of a patch. */
export interface Excerpt {
  lines: string[];
  omitted: number;
}

/** `adrift`: no branch holds it now, as after a rebase, a squash or a discard. */
export type Standing = 'kept' | 'undone' | 'adrift';

export interface ReportedCommit
  extends Pick<Visit, 'target' | 'why' | 'diffstat' | 'evidence' | 'usage' | 'task' | 'migration'> {
  commit: string;
  subject: string;
  standing: Standing;
  /** What its trailers say, such as `Validation`. */
  facts: [name: string, value: string][];
  diff?: Excerpt;
  undo?: string;
}

export interface HeldChange {
  id: string;
  run: string;
  summary: string;
  why: string;
  files: string[];
  problems: Problem[];
  diffstat?: Visit['diffstat'];
  evidence?: Evidence;
  diff?: Excerpt;
}

export interface RejectedAttempt {
  number?: number;
  problems: Problem[];
  diff?: Excerpt;
}

/** A visit in which the gate said no, or that was given up or cut short. */
export interface Setback extends Pick<Visit, 'target' | 'why' | 'commit' | 'snapshot' | 'usage'> {
  outcome: Visit['outcome'] | 'answered' | 'open';
  attempts: RejectedAttempt[];
}

export const FIGURES = ['findings', 'decisions', 'lines'] as const;
export type Figure = (typeof FIGURES)[number];
export type Figures = Record<Figure, number>;

export interface RunHealth {
  run: string;
  startedAt: string;
  before: Figures;
  after: Figures;
  /** After each commit that was not undone. */
  steps: Figures[];
}

export interface Health {
  /** Oldest first. */
  earlier: RunHealth[];
  /** Absent for a run with no commit. */
  current?: RunHealth;
}

export interface MigrationProgress {
  name: string;
  status: string;
  standing: MigrationStanding | 'blocked';
  phase?: string;
  phasesDone: number;
  phaseCount: number;
  reason?: string;
  wakesAt?: string;
  error?: string;
}

/** All that the page and the Markdown say of a run. */
export interface Report {
  project: string;
  madeAt: string;
  summary: Summary;
  /** Every change that waits for a person, this run's first. */
  held: HeldChange[];
  commits: ReportedCommit[];
  /** Commits that only record a migration's plan or progress. */
  bookkeeping: ReportedCommit[];
  setbacks: Setback[];
  health: Health;
  migrations: MigrationProgress[];
}
