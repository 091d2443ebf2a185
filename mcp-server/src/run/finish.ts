import type { Ending, Summary } from '../report/summary.ts';
import { withRun } from './access.ts';
import type { Caller } from './caller.ts';
import { closeRun } from './close.ts';
import { removeJobFolders } from './jobs/folders.ts';
import { leaveWorktree } from './worktree/leave.ts';
import { ownWorktree, runAway } from './worktree/places.ts';

const STOPPED: Ending = { reason: 'stopped', message: 'The run was finished on request.' };

/** Ends this checkout's run if it is still open, and reports on it. Its commits stay on the branch. */
export async function finishHere(caller: Caller, ending: Ending = STOPPED): Promise<Summary> {
  const ended = await withRun(caller, async (run) => {
    await closeRun(run, ending);
    await removeJobFolders(run);
    return run;
  });
  if (ended.charter.worktree) await leaveWorktree(caller, ended.charter);
  return ended.summary();
}

/** The same for the last run that was started from this checkout, which may be in a worktree. */
export async function finishRun(caller: Caller, ending: Ending = STOPPED): Promise<Summary> {
  const away = runAway(caller);
  if (!away) return finishHere(caller, ending);
  const repo = await ownWorktree(away.charter.root);
  return repo ? finishHere({ ...caller, repo }, ending) : away.summary();
}
