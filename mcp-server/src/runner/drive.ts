import { setTimeout as sleep } from 'node:timers/promises';
import type { Ending, Summary } from '../report/summary.ts';
import { answerStep } from '../run/answer-step.ts';
import type { Caller } from '../run/caller.ts';
import { finishRun } from '../run/finish.ts';
import { isBetweenVisits, nextStep } from '../run/next.ts';
import { type StartRequest, startRun } from '../run/start.ts';
import { explain } from '../system/errors.ts';
import type { Agent } from './agent.ts';
import { answerEdit } from './edit-step.ts';

export interface Driving {
  agent: Agent;
  timeoutSeconds: number;
  sleepSeconds: number;
  onAgentOutput?: (chunk: Buffer) => void;
}

async function doSteps(
  caller: Caller,
  { agent, timeoutSeconds, sleepSeconds, onAgentOutput }: Driving,
): Promise<Ending> {
  const { signal } = caller;
  for (;;) {
    const next = await nextStep(caller);
    if ('done' in next) return next.done;
    const variables = { GIT_REFLOG_ACTION: next.agentMark };
    const reply = await agent({
      step: next.step,
      workspace: caller.repo.root,
      variables,
      timeoutSeconds,
      signal,
      onOutput: onAgentOutput,
    });
    await (next.step.kind === 'edit' ? answerEdit : answerStep)(caller, reply);
    if (sleepSeconds > 0 && isBetweenVisits(caller)) await sleep(sleepSeconds * 1000, undefined, { signal });
  }
}

function endingAfter(error: unknown, { signal }: Caller): Ending {
  if (signal?.aborted)
    return { reason: 'interrupted', message: 'Interrupted. The commits so far stay; run again to go on.' };
  const { code, message, next } = explain(error);
  return { reason: code === 'red-baseline' ? code : 'error', message: `${message}\n${next}` };
}

/** Does the open run's steps to the end. However it ends, no attempt is left open. */
export async function driveOpenRun(caller: Caller, driving: Driving): Promise<Summary> {
  const ending = await doSteps(caller, driving).catch((error: unknown) => endingAfter(error, caller));
  try {
    return await finishRun({ ...caller, signal: undefined }, ending);
  } catch (error) {
    // The first cause must not be hidden by a failure to tidy up after it.
    caller.notify(`${ending.message} The run could not be closed; the next start recovers it.`);
    throw error;
  }
}

export async function drive(caller: Caller, request: StartRequest, driving: Driving): Promise<Summary> {
  await startRun(caller, request);
  return driveOpenRun(caller, driving);
}
