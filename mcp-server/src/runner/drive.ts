import { setTimeout as sleep } from 'node:timers/promises';
import type { Ending, Summary } from '../report/summary.ts';
import { answerStep } from '../run/answer-step.ts';
import type { Caller } from '../run/caller.ts';
import { finishHere } from '../run/finish.ts';
import { refuseNestedRun } from '../run/nesting.ts';
import { isBetweenVisits, nextStep } from '../run/next.ts';
import { currentRun } from '../run/owner.ts';
import { rememberAgent, resumeRun } from '../run/resume.ts';
import type { StartRequest } from '../run/start.ts';
import { placeToResume, startWhereAsked } from '../run/worktree/enter.ts';
import { explain } from '../system/errors.ts';
import { afterCutOff, type Calling, callAgent, waitForHost } from './call-agent.ts';
import { answerEdit } from './edit-step.ts';
import { doJobs } from './jobs.ts';
import { Budget } from './limits/budget.ts';

export interface Driving extends Calling {
  sleepSeconds: number;
  /** With none, only the run's caps limit it. */
  budget?: Budget;
}

async function doSteps(caller: Caller, driving: Driving): Promise<Ending> {
  const { sleepSeconds, budget = new Budget() } = driving;
  const { jobs = 1 } = currentRun(caller)?.run.charter.options ?? {};
  if (jobs > 1) return doJobs(caller, { ...driving, jobs }, budget);
  let wasCutOff = false;
  for (;;) {
    if (await waitForHost(caller, budget)) wasCutOff = false;
    // Asked twice, so that a spent budget neither opens a visit nor hides that the queue is done.
    if (budget.ending && isBetweenVisits(caller)) return budget.ending;
    const next = await nextStep(caller);
    if ('done' in next) return next.done;
    if (budget.ending) return budget.ending;
    if (budget.pausedUntil > Date.now()) continue;
    const step = wasCutOff ? afterCutOff(next.step) : next.step;
    const reply = await callAgent(caller, { ...next, step }, driving, budget);
    wasCutOff = !reply;
    if (!reply) continue;
    await (step.kind === 'edit' ? answerEdit : answerStep)(caller, reply);
    if (sleepSeconds > 0 && !budget.ending && isBetweenVisits(caller))
      await sleep(budget.secondsFor(sleepSeconds) * 1000, undefined, { signal: caller.signal });
  }
}

function endingAfter(error: unknown, { signal }: Caller): Ending {
  if (signal?.aborted) return { reason: 'interrupted', message: 'Interrupted. The commits so far stay.' };
  const { code, message, next } = explain(error);
  return { reason: code === 'red-baseline' ? code : 'error', message: `${message}\n${next}` };
}

/** Does the open run's steps to the end. However it ends, no attempt is left open. */
export async function driveOpenRun(caller: Caller, driving: Driving): Promise<Summary> {
  const ending = await doSteps(caller, driving).catch((error: unknown) => endingAfter(error, caller));
  try {
    return await finishHere({ ...caller, signal: undefined }, ending);
  } catch (error) {
    // The first cause must not be hidden by a failure to tidy up after it.
    caller.notify(`${ending.message} The run could not be closed; the next start recovers it.`);
    throw error;
  }
}

export async function drive(caller: Caller, request: StartRequest, driving: Driving): Promise<Summary> {
  const { logs, repo } = await startWhereAsked(caller, request);
  rememberAgent(logs, request);
  return driveOpenRun({ ...caller, repo }, driving);
}

/** Drives the checkout's last run on from where it stopped. */
export async function driveAgain(caller: Caller, request: StartRequest, driving: Driving): Promise<Summary> {
  refuseNestedRun(caller.repo);
  const there = { ...caller, repo: await placeToResume(caller) };
  rememberAgent(await resumeRun(there, request), request);
  return driveOpenRun(there, driving);
}
