import type { Status } from '../../git/status.ts';
import { manifestWrite } from '../../migrations/records.ts';
import { afterNotReady, afterUnverifiable } from '../../migrations/schedule.ts';
import type { Migration } from '../../migrations/store.ts';
import { scheduleTime } from '../../system/clock.ts';
import { oneLine } from '../../system/wording.ts';
import { requirePosition } from '../ready.ts';
import type { Run } from '../run.ts';
import { checkPrecondition } from './conditions.ts';
import type { PhaseWork } from './phase.ts';
import { type Entry, folderTarget, openTask, record } from './task.ts';

export function deferral(migration: Migration, ready: 'no' | 'unverifiable', why: string): Entry {
  const now = scheduleTime();
  const manifest =
    ready === 'no'
      ? afterNotReady(migration.manifest, now)
      : afterUnverifiable(migration.manifest, oneLine(why), now);
  const summary =
    ready === 'no' ? 'wait, since the phase is not ready' : 'ask a person whether the phase is ready';
  return {
    migration: migration.name,
    what: 'defer',
    summary,
    why,
    writes: manifestWrite(migration, manifest),
  };
}

export function isReady({ state }: Run, { migration, phase }: PhaseWork): boolean {
  return state.ready?.migration === migration.name && state.ready.name === phase.name;
}

/** The engine's checks go first. A scout is asked only about what they leave open. */
export async function askReady(run: Run, status: Status, work: PhaseWork): Promise<void> {
  const { migration, phase } = work;
  const { failures, isWhole } = await checkPrecondition(run, work, requirePosition(status).head);
  if (failures.length > 0)
    await record(run, status, migration, deferral(migration, 'no', failures.join(' ')));
  else if (isWhole || migration.manifest.own.vouched === phase.name)
    run.state.ready = { migration: migration.name, name: phase.name };
  else
    openTask(
      run,
      status,
      { kind: 'ready', migration: migration.name, phase: phase.name },
      { target: folderTarget(migration) },
    );
}
