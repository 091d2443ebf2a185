import { accessSync, constants } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkoutStatePath, type Repository, sharedStatePath } from '../../git/repository.ts';
import type { Caller } from '../../run/caller.ts';
import { waitingHeld } from '../../run/held/store.ts';
import { currentRun } from '../../run/owner.ts';
import { runAway } from '../../run/worktree/places.ts';
import { errorCode } from '../../system/errors.ts';
import { statOf } from '../../system/files.ts';
import { cacheFolder, dataFolder } from '../../system/folders.ts';
import { count } from '../../system/wording.ts';
import { readLedger } from '../../targets/ledger.ts';
import { allRefusals } from '../../taste/refusals/store.ts';
import { ValidationMemory } from '../../validation/memory.ts';
import { error, type Finding, note, ok } from './check.ts';

/** A folder that is not there yet can be made if the nearest one above it can be written. */
function whyUnwritable(folder: string): string | undefined {
  if (!statOf(folder) && dirname(folder) !== folder) return whyUnwritable(dirname(folder));
  try {
    // The slash makes a file in the folder's place an error.
    accessSync(join(folder, '/'), constants.W_OK);
    return undefined;
  } catch (thrown) {
    return `${errorCode(thrown)} at ${folder}`;
  }
}

function checkFolders(repo: Repository | undefined): Finding[] {
  const folders: [folder: string, otherwise: string][] = [
    [dataFolder(), ', or choose another place with XDG_DATA_HOME'],
    [cacheFolder(), ', or choose another place with XDG_CACHE_HOME'],
  ];
  if (repo) folders.push([checkoutStatePath(repo), '']);
  return folders.flatMap(([folder, otherwise]) => {
    const why = whyUnwritable(folder);
    return why ? error(`${folder} cannot be written (${why}).`, `Give this user access${otherwise}.`) : [];
  });
}

function checkRun(caller: Caller): Finding[] {
  const here = currentRun(caller);
  const away = runAway(caller);
  if (away && !away.state.done)
    return [
      note(
        `Run ${away.id} is open in ${away.charter.root}.`,
        'If nothing drives it any more, `ratchet run --resume` goes on with it.',
      ),
    ];
  if (!here || here.run.state.done) return [];
  const { run, alive, driver, owner } = here;
  return [
    alive
      ? note(
          `Run ${run.id} is open, driven from a ${driver}, process ${owner.pid}.`,
          'Let it end before you start another in this checkout.',
        )
      : note(
          `Run ${run.id} is open, and its process is gone.`,
          '`ratchet run --resume` goes on with it. Any new run saves its edits and closes it.',
        ),
  ];
}

/** Opens what a run opens, so a corrupt file is set aside here as it would be there. */
function checkStored(given: Caller): Finding[] {
  const findings: Finding[] = [];
  const notify = (notice: string): void =>
    void findings.push(note(notice, 'Delete what was set aside once you have no use for it.'));
  const caller = { ...given, notify };
  findings.push(...checkRun(caller));
  readLedger(caller.repo, notify);
  allRefusals(caller.repo);
  new ValidationMemory(caller.repo, notify);
  const held = waitingHeld(caller).length;
  if (held > 0) findings.push(note(`${count(held, 'held change')} waiting.`, 'See `ratchet review`.'));
  return findings;
}

export function checkState(caller: Caller | undefined): Finding[] {
  const unwritable = checkFolders(caller?.repo);
  if (unwritable.length > 0) return unwritable;
  const findings = caller ? checkStored(caller) : [];
  return findings.length > 0 ? findings : [ok(caller ? sharedStatePath(caller.repo) : dataFolder())];
}
