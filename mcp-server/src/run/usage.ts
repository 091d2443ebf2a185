import { usageLine } from '../report/closing.ts';
import { addUsage, type Usage } from '../report/usage.ts';
import { withRun } from './access.ts';
import type { Caller } from './caller.ts';
import type { Step } from './step.ts';

/** Adds one call of an agent to the run and to the visit. It is recorded even when the run is being interrupted. */
export function recordUsage(caller: Caller, { kind, model, effort, job }: Step, usage: Usage): Promise<void> {
  return withRun({ ...caller, signal: undefined }, async (run) => {
    const { state } = run;
    state.usage = addUsage(state.usage, usage);
    const out = state.out?.find(({ away }) => job !== undefined && away?.job === job);
    if (out?.away) out.away.usage = addUsage(out.away.usage, usage);
    else state.visitUsage = addUsage(state.visitUsage, usage);
    run.save();
    const message = `The ${kind} step took ${usageLine(usage)}.`;
    run.record({
      type: 'usage',
      message,
      step: kind,
      attempt: (out ?? state.attempt)?.number,
      model,
      effort,
      ...usage,
    });
  });
}
