import { rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { Status } from '../../git/status.ts';
import { type Format, readStored, writeStored } from '../../system/stored.ts';
import { listIgnored, newIgnoredFiles } from '../../validation/ignored-files.ts';
import { peoplesChanges } from '../../validation/validate-tree.ts';
import { type Backups, backUp } from '../backups.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';

// What a visit keeps of the checkout as it found it, beside the state because it can be large.

const IGNORED: Format<{ paths: string[] }> = { version: 1, schema: z.object({ paths: z.array(z.string()) }) };

export function backupsOf(run: Run, attempt: Attempt): Backups {
  return { root: run.repo.root, folder: join(run.attemptFolder(attempt.first), 'uncommitted') };
}

export function ignoredListOf(run: Run, attempt: Attempt): string {
  return join(run.attemptFolder(attempt.first), 'ignored.json');
}

/** Makes it the run's open attempt, not yet saved. */
export function beginAttempt(
  run: Run,
  given: Pick<Attempt, 'target' | 'ownership' | 'scan' | 'followUp' | 'reasons' | 'task'>,
  status: Status,
): Attempt {
  const number = ++run.state.attemptsOpened;
  const attempt = { number, first: number, used: 1, questions: 0, ...given };
  run.state.attempt = attempt;
  run.state.lastVerdict = undefined;
  watchCheckout(run, attempt, status);
  return attempt;
}

export function watchCheckout(run: Run, attempt: Attempt, status: Status): void {
  backUp(backupsOf(run, attempt), peoplesChanges(run.memory, status));
  const paths = listIgnored(run.repo.root, status);
  if (paths.length > 0) writeStored(ignoredListOf(run, attempt), IGNORED, { paths });
  else rmSync(ignoredListOf(run, attempt), { force: true });
}

export function ignoredSinceOpening(run: Run, attempt: Attempt, status: Status): string[] {
  const earlier = readStored(ignoredListOf(run, attempt), IGNORED, run.caller.notify)?.paths ?? [];
  return newIgnoredFiles(run.repo.root, status, earlier, attempt.ownership.openedAt);
}
