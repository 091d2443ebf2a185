import { withRun } from '../access.ts';
import { agentMark } from '../attempt/agent-commits.ts';
import type { Caller } from '../caller.ts';
import { closeRun } from '../close.ts';
import { advance, type Next, retry } from '../next.ts';
import { stepOf } from '../step.ts';
import { canGoOut, sendOut } from './moves.ts';

/**
 * A job's next step. One with a `job` is done in that job's worktree. Any other is done in the checkout,
 * and must be answered before another job comes in. `idle`: nothing can start until another job has.
 */
export function nextForJob(caller: Caller, job: number): Promise<Next | { idle: true }> {
  return withRun(caller, async (run) => {
    const { state } = run;
    for (;;) {
      if (state.attempt) await retry(run, state.attempt);
      if (state.done) return { done: state.done };
      if (state.attempt && canGoOut(state.attempt)) await sendOut(run, state.attempt, job);
      const attempt = state.attempt ?? state.out?.find(({ away }) => away?.job === job);
      if (attempt) return { step: stepOf(run, attempt), agentMark: agentMark(run, attempt) };
      caller.signal?.throwIfAborted();
      const ending = await advance(run);
      if (ending && state.out?.length) {
        run.save();
        return { idle: true };
      }
      if (ending) await closeRun(run, ending);
    }
  });
}
