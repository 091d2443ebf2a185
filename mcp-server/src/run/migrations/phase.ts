import type { Problem } from '../../gate/problem.ts';
import type { Status } from '../../git/status.ts';
import { powersGiven } from '../../migrations/approval.ts';
import { duePhase, type Phase } from '../../migrations/manifest.ts';
import type { PhaseFile } from '../../migrations/phase-file.ts';
import { manifestWrite, type Writes } from '../../migrations/records.ts';
import { afterPhase } from '../../migrations/schedule.ts';
import {
  isInFolder,
  type Migration,
  type Place,
  placeOf,
  readPhaseFile,
  requireMigration,
} from '../../migrations/store.ts';
import { scheduleTime } from '../../system/clock.ts';
import { RatchetError } from '../../system/errors.ts';
import type { Target } from '../../targets/target.ts';
import type { Asking } from '../attempt/ask-gate.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import { homeOf } from './home.ts';

/** What a phase adds may wait for a later one to use it, or to remove what it replaces. */
const HALFWAY: string[] = ['dead-code-added', 'duplicate-added', 'more-complex'];

export interface PhaseWork {
  migration: Migration;
  phase: Phase;
  file: PhaseFile;
}

/** Tests for a held phase are a commit of their own. */
export function isPhase({ target, followUp }: Attempt): boolean {
  return target.phase !== undefined && followUp?.stage !== 'tests';
}

export function phaseNamed(run: Run, named: NonNullable<Target['phase']>): PhaseWork {
  const migration = requireMigration(homeOf(run), named.migration);
  const phase = migration.manifest.phases.find(({ name }) => name === named.name);
  const file = phase && readPhaseFile(migration, phase.file);
  if (file) return { migration, phase, file };
  throw new RatchetError(
    'plan-changed',
    `${migration.name} no longer has the phase ${named.name}.`,
    'Give this attempt up.',
  );
}

export function phaseOf(run: Run, attempt: Attempt): PhaseWork | undefined {
  return attempt.target.phase && isPhase(attempt) ? phaseNamed(run, attempt.target.phase) : undefined;
}

export function planChanged(message: string, file?: string): Problem {
  return {
    code: 'plan-changed',
    file,
    message,
    mend: 'If that is your doing, take it back. Otherwise give up.',
  };
}

export function editedPlan(place: Place, status: Status): Problem | undefined {
  const edited = status.changes.find(({ path }) => isInFolder(place, path))?.path;
  return edited
    ? planChanged(`${edited} changed, and this step may not change the plan that judges it.`, edited)
    : undefined;
}

/** The attempt's phase, as long as the committed plan still asks for it. */
export function phaseAtGate(
  run: Run,
  attempt: Attempt,
  status: Status,
): { phase?: PhaseWork; problem?: Problem } {
  const named = attempt.target.phase;
  if (!named || !isPhase(attempt)) return {};
  const problem = editedPlan(placeOf(homeOf(run), named.migration), status);
  if (problem) return { problem };
  const { manifest } = requireMigration(homeOf(run), named.migration);
  const isRunning = ['ready', 'in-progress'].includes(manifest.status) && !manifest.awaitsPerson;
  if (isRunning && duePhase(manifest)?.name === named.name) return { phase: phaseNamed(run, named) };
  return { problem: planChanged(`The phase ${named.name} of ${named.migration} is no longer due.`) };
}

export function phaseRules({ migration, phase, file }: PhaseWork): Pick<Asking, 'name' | 'plan' | 'excused'> {
  const approved = powersGiven(migration.manifest).interfaceChanges;
  const interfaceChanges = file.interfaceChanges.filter((name) => approved.includes(name));
  const isLast = migration.manifest.phases.every((each) => each === phase || each.done);
  return {
    name: `migration/${migration.name}/${phase.file}`,
    // An older phase lists no files, and has a cleanup's reach around those that its text names.
    plan: file.files.length > 0 ? { files: file.files.map(({ path }) => path), interfaceChanges } : undefined,
    excused: isLast ? [] : HALFWAY,
  };
}

export function advanceWrites({ migration, phase }: PhaseWork): Writes {
  return manifestWrite(migration, afterPhase(migration.manifest, phase, scheduleTime()));
}
