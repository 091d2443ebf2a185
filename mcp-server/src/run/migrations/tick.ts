import { pathsIn } from '../../git/objects.ts';
import type { Status } from '../../git/status.ts';
import { duePhase } from '../../migrations/manifest.ts';
import { filesNamedIn } from '../../migrations/phase-file.ts';
import { placeMatcher } from '../../migrations/places.ts';
import { stageOf } from '../../migrations/planning.ts';
import { manifestWrite } from '../../migrations/records.ts';
import { afterFailure } from '../../migrations/schedule.ts';
import {
  isInFolder,
  isSound,
  type Migration,
  placeOf,
  readMigration,
  readPlanning,
} from '../../migrations/store.ts';
import { exceeds } from '../../settings/effort.ts';
import { scheduleTime } from '../../system/clock.ts';
import { listed } from '../../system/wording.ts';
import type { Target } from '../../targets/target.ts';
import { requirePosition } from '../ready.ts';
import type { Run } from '../run.ts';
import { requiredEffort } from './due.ts';
import { whyElsewhere } from './elsewhere.ts';
import { homeOf } from './home.ts';
import { type PhaseWork, phaseNamed } from './phase.ts';
import { askReady, isReady } from './readiness.ts';
import { folderTarget, openTask, record } from './task.ts';
import { setAside } from './visit-ending.ts';

/** Whether someone's uncommitted work is in its way, in which case this run leaves it. */
function isInUse(run: Run, status: Status, migration: Migration, files: string[] = []): boolean {
  const theirs = status.changes
    .map(({ path }) => path)
    .filter((path) => isInFolder(migration, path) || files.includes(path));
  if (theirs.length === 0) return false;
  run.notify(
    `The migration ${migration.name} waits: ${listed(theirs, 3)} has uncommitted changes. Commit or stash them.`,
  );
  setAside(run, migration.name);
  return true;
}

async function phaseTarget(run: Run, status: Status, { migration, phase, file }: PhaseWork): Promise<Target> {
  const isPlan = placeMatcher(homeOf(run).dir);
  const existing = (await pathsIn(run.repo, requirePosition(status).head)).filter((path) => !isPlan(path));
  const planned = file.files.flatMap(({ path, isNew }) => {
    const found = existing.filter(placeMatcher(path));
    return found.length === 0 && isNew && !/[*?{]/.test(path) ? [path] : found;
  });
  const [needed, usual] = [requiredEffort(migration), run.charter.options.effort];
  return {
    files: file.files.length > 0 ? [...new Set(planned)] : filesNamedIn(file, new Set(existing)),
    why: 'It is a phase of a migration.',
    once: true,
    effort: needed && (!usual || exceeds(needed, usual)) ? needed : undefined,
    phase: { migration: migration.name, name: phase.name },
  };
}

/** One move of a migration that is due. Gives its phase as a target, once that is ready. */
export async function tick(run: Run, status: Status, migration: Migration): Promise<Target | undefined> {
  if (isInUse(run, status, migration)) return undefined;
  const elsewhere = await whyElsewhere(run.repo, migration.folder, migration.manifest.lastTouch);
  if (elsewhere) {
    run.notify(`The migration ${migration.name} waits. ${elsewhere}`);
    return void setAside(run, migration.name);
  }
  const phase = migration.manifest.status === 'planning' ? undefined : duePhase(migration.manifest);
  if (!phase) {
    const stage = stageOf(readPlanning(migration));
    const { number } = openTask(
      run,
      status,
      { kind: 'plan', migration: migration.name, stage },
      { target: folderTarget(migration) },
    );
    run.record({
      type: 'attempt-opened',
      message: `Visit ${run.visitCount + 1}: planning ${migration.name}, ${stage}`,
      attempt: number,
    });
    return undefined;
  }
  const work = phaseNamed(run, { migration: migration.name, name: phase.name });
  const target = await phaseTarget(run, status, work);
  if (isInUse(run, status, migration, target.files)) return undefined;
  if (isReady(run, work)) return target;
  return void (await askReady(run, status, work));
}

/** Tells the manifest of a failed visit, so that it cools down, and in the end goes to a person. */
export async function recordSetback(run: Run, status: Status): Promise<void> {
  const { setback } = run.state;
  run.state.setback = undefined;
  const migration = setback && readMigration(placeOf(homeOf(run), setback.migration));
  if (!migration || !isSound(migration) || isInUse(run, status, migration)) return;
  const writes = manifestWrite(migration, afterFailure(migration.manifest, setback.reason, scheduleTime()));
  await record(run, status, migration, {
    what: 'setback',
    summary: 'record a failed visit',
    why: setback.reason,
    writes,
  });
}
