import { basename, join } from 'node:path';
import * as z from 'zod';
import { checkoutStatePath, openRepository, type Repository } from '../../git/repository.ts';
import { markOf } from '../../git/worktrees.ts';
import { mainCheckout } from '../../settings/store.ts';
import { statOf } from '../../system/files.ts';
import { cacheFolder, folderNameFor } from '../../system/folders.ts';
import { type Format, readStored, writeStored } from '../../system/stored.ts';
import type { Caller } from '../caller.ts';
import { currentRun } from '../owner.ts';
import { Run } from '../run.ts';

const POINTER: Format<{ run: string }> = { version: 1, schema: z.object({ run: z.string() }) };

/** Some suites know their project by its folder's name. */
export function folderInCache(repo: Repository, name: string): string {
  return join(
    cacheFolder(),
    'worktrees',
    `${folderNameFor(mainCheckout(repo))}-${name}`,
    basename(repo.root),
  );
}

/** The worktree in `folder`, if it is there and Ratchet made it. */
export async function ownWorktree(folder: string): Promise<Repository | undefined> {
  const repo = statOf(join(folder, '.git')) && (await openRepository(folder).catch(() => undefined));
  return repo && markOf(repo) ? repo : undefined;
}

export function pointAt(home: Repository, run: string): void {
  writeStored(checkoutStatePath(home, 'worktree-run.json'), POINTER, { run });
}

/** The run that this checkout last started in a worktree, unless it has had one of its own since, or has one open. */
export function runAway(caller: Caller): Run | undefined {
  const pointer = readStored(checkoutStatePath(caller.repo, 'worktree-run.json'), POINTER, caller.notify);
  const away = pointer && Run.load(caller, pointer.run);
  const here = away && currentRun(caller)?.run;
  return here && (!here.state.done || here.charter.startedAt > away.charter.startedAt) ? undefined : away;
}

/** Where a conversation is at work: in its run's worktree for as long as that is there, else in the checkout. */
export async function workplaceOf(caller: Caller): Promise<Repository> {
  const away = runAway(caller);
  const repo = away && (await ownWorktree(away.charter.root));
  return repo && currentRun({ ...caller, repo })?.driver === 'conversation' ? repo : caller.repo;
}
