import { listSnapshots, type Snapshot } from '../git/snapshots.ts';
import type { Summary } from '../report/summary.ts';
import type { Settings } from '../settings/schema.ts';
import { RatchetError } from '../system/errors.ts';
import type { Caller } from './caller.ts';
import { findValidation, NAME_A_COMMAND } from './find-validation.ts';
import { type HeldLine, listHeld } from './held/show.ts';
import { withBranchesSeen } from './migrations/elsewhere.ts';
import { listMigrations, type MigrationLine } from './migrations/show.ts';
import { type Current, currentRun } from './owner.ts';
import { readProject } from './project.ts';
import { positionOf } from './ready.ts';
import { kindOf, type Step } from './step.ts';

const SNAPSHOTS_SHOWN = 10;

export interface RunOverview extends Pick<Summary, 'startedAt' | 'counts' | 'done' | 'logs'> {
  id: string;
  driver: string;
  owner: { pid: number; alive: boolean };
  attempt?: { kind: Step['kind']; files: string[]; number: number };
}

export interface Overview {
  repo: string;
  branch?: string;
  head?: string;
  validation?: { command: string; source: 'settings' | 'detected' };
  settings: Settings;
  uncommitted: string[];
  /** What would refuse a run now. */
  blockers: { code: string; message: string; next: string }[];
  run?: RunOverview;
  lastRun?: RunOverview;
  /** The changes that wait for a person. */
  held: HeldLine[];
  /** Those that are not over, where migrations are switched on. */
  migrations?: MigrationLine[];
  snapshots: Pick<Snapshot, 'ref' | 'savedAt' | 'reason'>[];
}

function describeRun({ run, driver, owner, alive }: Current): RunOverview {
  const { startedAt, counts, done, logs } = run.summary();
  const { attempt } = run.state;
  return {
    id: run.id,
    driver,
    owner: { pid: owner.pid, alive },
    startedAt,
    counts,
    attempt: attempt && {
      kind: kindOf(attempt),
      files: attempt.target.files,
      number: attempt.used,
    },
    done,
    logs,
  };
}

/** Which repository this is, and what is set, open or saved there. */
export async function overview(caller: Caller): Promise<Overview> {
  const [project, snapshots] = await Promise.all([readProject(caller), listSnapshots(caller.repo)]);
  const { status, settings } = project;
  const plan = findValidation(project);
  const position = positionOf(status);
  const current = currentRun(caller);
  const live = status.head ? listMigrations(caller).filter(({ standing }) => standing !== 'over') : [];
  return {
    repo: caller.repo.root,
    branch: status.branch,
    head: status.head,
    validation: plan && {
      command: plan.command,
      source: settings.validationCommand ? 'settings' : 'detected',
    },
    settings,
    uncommitted: status.changes.map(({ path }) => path),
    blockers: [
      ...(position instanceof RatchetError
        ? [{ code: position.code, message: position.message, next: position.next }]
        : []),
      ...(plan
        ? []
        : [{ code: 'no-validation', message: 'No validation command was found.', next: NAME_A_COMMAND }]),
    ],
    ...(current && { [current.run.state.done ? 'lastRun' : 'run']: describeRun(current) }),
    held: listHeld(caller),
    migrations: project.migrationsDir ? await withBranchesSeen(caller.repo, live) : undefined,
    snapshots: snapshots
      .slice(0, SNAPSHOTS_SHOWN)
      .map(({ ref, savedAt, reason }) => ({ ref, savedAt, reason })),
  };
}
