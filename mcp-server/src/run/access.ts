import { checkoutStatePath } from '../git/repository.ts';
import { scratchFolder } from '../git/trees.ts';
import { RatchetError } from '../system/errors.ts';
import { removeFolder } from '../system/files.ts';
import { withLock } from '../system/lock.ts';
import { isThisProcess } from '../system/process-identity.ts';
import { releaseLaterEdits } from './attempt/claims.ts';
import { settleInterrupted } from './attempt/settle.ts';
import type { Caller } from './caller.ts';
import { type Current, currentRun, isSomeoneElses, runIsOpen, takeOwnership } from './owner.ts';
import type { Run } from './run.ts';

/** One call at a time changes a checkout. `refuses` says which open run stands in the way of this one. */
export async function withCheckout<T>(
  caller: Caller,
  refuses: (current: Current) => boolean,
  work: (current: Current | undefined) => Promise<T>,
): Promise<T> {
  const admitted = (): Current | undefined => {
    const current = currentRun(caller);
    if (current && refuses(current)) throw runIsOpen(current);
    return current;
  };
  // Asked first as well, so that the refusal names the run instead of waiting out its validation.
  admitted();
  try {
    return await withLock(checkoutStatePath(caller.repo, 'lock'), async () => {
      const current = admitted();
      removeFolder(scratchFolder(caller.repo));
      if (current) await settleInterrupted(current.run);
      return work(current);
    });
  } catch (error) {
    if (error instanceof RatchetError && error.code === 'busy') admitted();
    throw error;
  }
}

/** Makes this process the run's owner, if the last one is gone. */
export function takeUp({ run, owner, alive, lastSeen }: Current): Run {
  if (run.state.done || alive || isThisProcess(owner)) return run;
  releaseLaterEdits(run, lastSeen);
  takeOwnership(run);
  run.record({ type: 'run-resumed', message: `Took run ${run.id} up where it stood.` });
  return run;
}

/** Takes the checkout's latest run up where it stood. */
export function withRun<T>(caller: Caller, work: (run: Run) => Promise<T>): Promise<T> {
  return withCheckout(
    caller,
    (current) => isSomeoneElses(caller, current),
    (current) => {
      if (!current)
        throw new RatchetError('no-run', `No run is open in ${caller.repo.root}.`, 'Call run_start.');
      return work(takeUp(current));
    },
  );
}
