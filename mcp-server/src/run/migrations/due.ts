import { diagnose } from '../../migrations/doctor.ts';
import { duePhase } from '../../migrations/manifest.ts';
import { eligible } from '../../migrations/schedule.ts';
import { isSound, type Migration, readAll, readPhaseFile } from '../../migrations/store.ts';
import { type Effort, exceeds } from '../../settings/effort.ts';
import { scheduleTime } from '../../system/clock.ts';
import type { Notify } from '../../system/stored.ts';
import { standingRefusals } from '../../taste/refusals/store.ts';
import type { Caller } from '../caller.ts';
import { waitingHeld } from '../held/store.ts';
import type { Run } from '../run.ts';
import { homeOf } from './home.ts';

export function requiredEffort(migration: Migration): Effort | undefined {
  const phase = migration.manifest.status === 'planning' ? undefined : duePhase(migration.manifest);
  return phase && (phase.effort ?? readPhaseFile(migration, phase.file)?.effort);
}

/** An undo puts the manifest back too, so only the refusal tells that the phase was not wanted. */
function wasTakenBack({ repo }: Caller, { name, manifest }: Migration): boolean {
  return standingRefusals(repo).some(
    ({ summary, at }) => summary.includes(`migration/${name}/`) && Date.parse(at) > manifest.lastTouch,
  );
}

export interface Obstacle {
  reason: string;
  needsPerson: boolean;
}

/** What keeps a migration from running, whatever its times say. */
export function obstacleOf(
  caller: Caller,
  migration: Migration,
  mostEffort: Effort = 'xhigh',
): Obstacle | undefined {
  const fault = diagnose(migration).find(({ blocks }) => blocks);
  if (fault) return { reason: `${fault.path}: ${fault.message}`, needsPerson: true };
  const held = waitingHeld(caller).find(({ target }) => target.phase?.migration === migration.name);
  if (held)
    return { reason: `Its phase is the held change ${held.id}; see \`ratchet review\`.`, needsPerson: true };
  if (wasTakenBack(caller, migration))
    return { reason: 'A person took its last commit back. Approve, refine or skip it.', needsPerson: true };
  const effort = requiredEffort(migration);
  if (!effort || !exceeds(effort, mostEffort)) return undefined;
  return {
    reason: `Its phase needs ${effort} effort, and ${mostEffort} is the most allowed.`,
    needsPerson: false,
  };
}

/** The oldest migration that this run can work on now. One that it cannot is named, and stops no other. */
export function dueMigration(run: Run, notify: Notify): Migration | undefined {
  const { migrations, maxAllowedEffort } = run.charter.options;
  if (!migrations || migrations.work === 'none') return undefined;
  const all = readAll(homeOf(run)).filter(
    ({ name }) => name === (migrations.only ?? name) && !run.state.setAside?.includes(name),
  );
  for (const each of all)
    if (!isSound(each)) notify(`The migration ${each.name} cannot be read: ${each.error}`);
  return eligible(all.filter(isSound), scheduleTime()).find((migration) => {
    if (migrations.work === 'planning' && migration.manifest.status !== 'planning') return false;
    const obstacle = obstacleOf(run.caller, migration, maxAllowedEffort);
    if (obstacle) notify(`The migration ${migration.name} waits. ${obstacle.reason}`);
    return !obstacle;
  });
}
