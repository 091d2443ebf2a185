import { withRun } from '../run/access.ts';
import { joined, section } from '../run/briefs/parts.ts';
import type { Caller } from '../run/caller.ts';
import { nestingMark } from '../run/nesting.ts';
import { currentRun } from '../run/owner.ts';
import { putVisitOff } from '../run/resume.ts';
import { type Step, withBriefWritten } from '../run/step.ts';
import { recordUsage } from '../run/usage.ts';
import { commandFor } from '../validation/plan.ts';
import type { Agent, AgentReply, Spent } from './agent.ts';
import type { Budget } from './limits/budget.ts';
import { clockTime, sleepUntil } from './limits/waits.ts';

/** A visit stays open through no longer a wait. */
const SHORT_WAIT_MS = 120_000;
const CUT_OFF =
  'An earlier try at this step was cut off, and may have left some of its edits in the files. Finish that change or take it back, and start no other beside it.';

export interface Calling {
  agent: Agent;
  timeoutSeconds: number;
  silenceSeconds?: number;
  /** How many calls may be under way at once. Each gets its share of the money that is left. */
  jobs?: number;
  onAgentOutput?: (chunk: Buffer) => void;
}

export function afterCutOff(step: Step): Step {
  if (step.writes === 'nothing') return step;
  return withBriefWritten({ ...step, brief: joined(section('Before you start', CUT_OFF), step.brief) });
}

function checksFor(caller: Caller, step: Step): string | undefined {
  const plan = step.writes === 'project' && currentRun(caller)?.run.charter.validation;
  return plan ? commandFor(plan, step.files) : undefined;
}

/** One call, within the budget and on the record. With no reply, the step is still open and no attempt was used. */
export async function callAgent(
  caller: Caller,
  { step, agentMark }: { step: Step; agentMark: string },
  { agent, timeoutSeconds, silenceSeconds, jobs = 1, onAgentOutput }: Calling,
  budget: Budget,
): Promise<AgentReply | undefined> {
  const startedAt = performance.now();
  const seconds = budget.secondsFor(timeoutSeconds);
  let spent: Spent | undefined;
  const reply = await agent({
    step,
    workspace: step.workspace ?? caller.repo.root,
    variables: { GIT_REFLOG_ACTION: agentMark, ...nestingMark(caller.repo) },
    timeoutSeconds: seconds,
    silenceSeconds,
    checks: checksFor(caller, step),
    maxCostUsd: budget.costLeft && budget.costLeft / jobs,
    signal: caller.signal,
    onOutput: onAgentOutput,
    onSpent: (measured) => {
      spent = measured;
    },
  }).finally(() => {
    if (!spent) return undefined;
    const usage = { calls: 1, seconds: Math.round(performance.now() - startedAt) / 1000, ...spent };
    budget.add(usage);
    return recordUsage(caller, step, usage);
  });
  if ('problem' in reply && reply.setback) return void budget.setBack(reply.setback, reply.problem);
  budget.served();
  if (!('problem' in reply)) return reply;
  const metDeadline = reply.problem.code === 'agent-timeout' && seconds !== timeoutSeconds && budget.ending;
  return metDeadline ? undefined : { problem: reply.problem };
}

/** Waits out a pause that this loop or another has met. Says whether the open visit was put off for it. */
export async function waitForHost(
  caller: Caller,
  budget: Budget,
  mayPutOff: boolean = true,
): Promise<boolean> {
  let isPutOff = false;
  while (!budget.ending && budget.pausedUntil > Date.now()) {
    const { pausedUntil, pausedFor } = budget;
    if (mayPutOff && pausedUntil - Date.now() > SHORT_WAIT_MS)
      isPutOff = (await putVisitOff(caller)) || isPutOff;
    const message = `${pausedFor} Waiting until ${clockTime(pausedUntil)}.`;
    await withRun(caller, async (run) =>
      run.record({ type: 'waiting', message, until: new Date(pausedUntil).toISOString() }),
    );
    await sleepUntil(pausedUntil, caller.signal);
  }
  return isPutOff;
}
