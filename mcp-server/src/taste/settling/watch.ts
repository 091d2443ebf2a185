import { renameSync, rmSync } from 'node:fs';
import { RatchetError } from '../../system/errors.ts';
import { realPathOf } from '../../system/files.ts';
import { withLock } from '../../system/lock.ts';
import { isThisProcess, thisProcess } from '../../system/process-identity.ts';
import { type Notify, writeAtomically, writeStored } from '../../system/stored.ts';
import { readBytes } from '../../system/text.ts';
import {
  bytesBefore,
  isStill,
  isVouchedFor,
  isWatched,
  readWatch,
  WATCH,
  type Watch,
  writingPath,
} from './settled.ts';

function forget(path: string): void {
  // In this order, a crash between the two leaves a file that is still vouched for.
  for (const file of [writingPath(path, 'json'), `${path}.done`]) rmSync(file, { force: true });
}

/** What the agent wrote is kept beside the file, since a person may have had a hand in it. */
function putBack(path: string, watch: Watch, notify: Notify): void {
  const [before, now] = [bytesBefore(watch), readBytes(path)];
  if (now && !before?.equals(now)) {
    const aside = `${path}.unsettled-${Date.now()}`;
    if (before) writeAtomically(aside, now);
    else renameSync(realPathOf(path) ?? path, aside);
    notify(`${path} is as it was before the interview. What was written meanwhile is in ${aside}.`);
  }
  if (before && !now?.equals(before)) writeAtomically(path, before);
  rmSync(`${path}.done`, { force: true });
  forget(path);
}

function keep(path: string, watch: Watch): void {
  const before = bytesBefore(watch);
  if (before && !readBytes(path)?.equals(before)) writeAtomically(`${path}.bak`, before);
  forget(path);
}

/** Ends a watch whose process died. The caller holds the file's lock. */
function tidyDeadWatch(path: string, notify: Notify): void {
  const watch = readWatch(path, notify);
  if (!watch || isWatched(path, watch)) return;
  if (isVouchedFor(path, readBytes(path))) keep(path, watch);
  else putBack(path, watch, notify);
}

export function withFileLocked<T>(path: string, notify: Notify, work: () => T | Promise<T>): Promise<T> {
  return withLock(writingPath(path, 'lock'), async () => {
    tidyDeadWatch(path, notify);
    return work();
  });
}

/** From now on, readers get today's content until a new one is vouched for. */
export function startWatch(path: string, notify: Notify): Promise<void> {
  return withFileLocked(path, notify, () => {
    const other = readWatch(path, notify)?.watcher;
    if (other)
      throw new RatchetError(
        'busy',
        `Another interview, in process ${other.pid}, is writing ${path}.`,
        'Finish that one first.',
      );
    rmSync(`${path}.done`, { force: true });
    writeStored(writingPath(path, 'json'), WATCH, {
      watcher: thisProcess,
      before: readBytes(path)?.toString('base64'),
    });
  });
}

export function hasSettled(path: string): boolean {
  return isVouchedFor(path, readBytes(path)) === true && isStill(path);
}

/** Keeps what was written if it is vouched for and `check` does not throw. Says whether it was kept. */
export function endWatch(
  path: string,
  check: (bytes: Buffer) => Promise<unknown>,
  notify: Notify,
): Promise<boolean> {
  return withFileLocked(path, notify, async () => {
    const watch = readWatch(path, notify);
    if (!watch || !isThisProcess(watch.watcher)) return false;
    let isKept = false;
    try {
      const bytes = readBytes(path);
      if (!bytes || !isVouchedFor(path, bytes)) return false;
      await check(bytes);
      isKept = true;
      return true;
    } finally {
      if (isKept) keep(path, watch);
      else putBack(path, watch, notify);
    }
  });
}
