import { type Powers, powersAsked } from '../../migrations/approval.ts';
import { diagnose, type Fault } from '../../migrations/doctor.ts';
import { stamp } from '../../migrations/formats.ts';
import { duePhase, type MigrationStatus } from '../../migrations/manifest.ts';
import { stageOf } from '../../migrations/planning.ts';
import { type Standing, standingOf, wakesAt } from '../../migrations/schedule.ts';
import {
  type Broken,
  findPlace,
  isSound,
  type Migration,
  readAll,
  readIn,
  readMigration,
  readPlanning,
  requireMigration,
} from '../../migrations/store.ts';
import type { Effort } from '../../settings/effort.ts';
import { loadSettings } from '../../settings/store.ts';
import { scheduleTime } from '../../system/clock.ts';
import type { Caller } from '../caller.ts';
import { obstacleOf } from './due.ts';
import { findHome, requireHome } from './home.ts';

export interface MigrationLine {
  name: string;
  folder: string;
  status: MigrationStatus | 'invalid';
  /** `blocked`: a run with more effort allowed could take it. */
  standing: Standing | 'blocked';
  /** The phase that is next, or `planning:<stage>`. */
  phase?: string;
  phaseFile?: string;
  phasesDone: number;
  phaseCount: number;
  /** As the manifest says. `standing` also knows of held changes and faults. */
  awaitingReview: boolean;
  reason?: string;
  lastTouch?: string;
  cooldownUntil?: string;
  wakesAt?: string;
  error?: string;
}

function cursorOf(migration: Migration): Pick<MigrationLine, 'phase' | 'phaseFile'> {
  const { manifest } = migration;
  if (manifest.status === 'planning')
    return {
      phase: `planning:${diagnose(migration).length > 0 ? 'blocked' : stageOf(readPlanning(migration))}`,
    };
  const phase = manifest.status === 'done' ? undefined : duePhase(manifest);
  return { phase: phase?.name, phaseFile: phase?.file };
}

function lineOf(
  caller: Caller,
  migration: Migration | Broken,
  mostEffort: Effort | undefined,
): MigrationLine {
  const { name, folder } = migration;
  if (!isSound(migration)) {
    const { error } = migration;
    return {
      name,
      folder,
      status: 'invalid',
      standing: 'awaiting-person',
      phasesDone: 0,
      phaseCount: 0,
      awaitingReview: false,
      reason: error,
      error,
    };
  }
  const { manifest } = migration;
  const byTime = standingOf(manifest, scheduleTime());
  const obstacle =
    byTime === 'due' || byTime === 'asleep' ? obstacleOf(caller, migration, mostEffort) : undefined;
  const blocked = obstacle?.needsPerson ? 'awaiting-person' : 'blocked';
  return {
    name,
    folder,
    status: manifest.status,
    standing: obstacle ? blocked : byTime,
    ...cursorOf(migration),
    phasesDone: manifest.phases.filter(({ done }) => done).length,
    phaseCount: manifest.phases.length,
    awaitingReview: manifest.awaitsPerson,
    reason: obstacle?.reason ?? manifest.reason,
    lastTouch: String(manifest.raw.last_touch),
    cooldownUntil: manifest.cooldownUntil === undefined ? undefined : String(manifest.raw.cooldown_until),
    wakesAt: byTime === 'asleep' ? stamp(wakesAt(manifest)) : undefined,
  };
}

function mostEffortOf({ repo }: Caller): Effort | undefined {
  return loadSettings(repo, () => undefined).maxAllowedEffort;
}

/** Oldest first. Empty where migrations are not switched on. */
export function listMigrations(caller: Caller): MigrationLine[] {
  const home = findHome(caller);
  if (!home) return [];
  const age = (each: Migration | Broken): number => (isSound(each) ? each.manifest.createdAt : 0);
  const mostEffort = mostEffortOf(caller);
  return readAll(home)
    .sort((a, b) => age(a) - age(b))
    .map((each) => lineOf(caller, each, mostEffort));
}

export function migrationsWaiting(caller: Caller): MigrationLine[] {
  return listMigrations(caller).filter(({ standing }) => standing === 'awaiting-person');
}

export interface ShownMigration extends MigrationLine {
  plan?: string;
  phases: { name: string; file: string; done: boolean; effort?: Effort }[];
  /** What a person's yes would allow. */
  asks: Powers;
  faults: Fault[];
}

export function showMigration(caller: Caller, name: string): ShownMigration {
  const migration = requireMigration(requireHome(caller), name);
  return {
    ...lineOf(caller, migration, mostEffortOf(caller)),
    phases: migration.manifest.phases.map(({ name, file, done, effort }) => ({ name, file, done, effort })),
    asks: powersAsked(migration),
    faults: diagnose(migration),
    plan: readIn(migration, 'plan.md'),
  };
}

/** Of one migration, or of all. */
export function doctorMigrations(caller: Caller, name: string | undefined): Fault[] {
  const home = requireHome(caller);
  return (name === undefined ? readAll(home) : [readMigration(findPlace(home, name))]).flatMap(diagnose);
}
