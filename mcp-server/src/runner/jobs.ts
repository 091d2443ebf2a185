import { EventEmitter, once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Ending } from '../report/summary.ts';
import { answerStep } from '../run/answer-step.ts';
import type { Caller } from '../run/caller.ts';
import { bringIn } from '../run/jobs/moves.ts';
import { nextForJob } from '../run/jobs/next.ts';
import type { Next } from '../run/next.ts';
import type { Step } from '../run/step.ts';
import { Turns } from '../system/turns.ts';
import type { AgentReply } from './agent.ts';
import { afterCutOff, type Calling, callAgent, waitForHost } from './call-agent.ts';
import { answerEdit } from './edit-step.ts';
import type { Budget } from './limits/budget.ts';

/** Agents edit side by side. All else, the gate included, goes one job at a time. */
class Jobs {
  private readonly turns: Turns = new Turns();
  private readonly landings: EventEmitter = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly caller: Caller,
    private readonly calling: Calling & { sleepSeconds: number },
    private readonly budget: Budget,
  ) {}

  /** Does the steps that need the checkout, up to one that can go out to the job. */
  private async stepToTakeOut(job: number): Promise<Next | { idle: true }> {
    const { caller, budget } = this;
    for (let wasCutOff = false; !budget.ending; ) {
      const next = await nextForJob(caller, job);
      if (!('step' in next) || next.step.job) return next;
      const step: Step = wasCutOff ? afterCutOff(next.step) : next.step;
      const reply: AgentReply | undefined =
        budget.pausedUntil > Date.now()
          ? undefined
          : await callAgent(caller, { ...next, step }, this.calling, budget);
      if (reply) await (step.kind === 'edit' ? answerEdit : answerStep)(caller, reply);
      wasCutOff = !reply && !(await waitForHost(caller, budget));
    }
    return { done: budget.ending as Ending };
  }

  private turn(job: number, reply: AgentReply | undefined): Promise<Next | { woken: Promise<unknown> }> {
    return this.turns.take(async () => {
      if (reply && (await bringIn(this.caller, job))) await answerEdit(this.caller, reply);
      const next = await this.stepToTakeOut(job);
      if (reply || 'done' in next) this.landings.emit('landing');
      // Listening starts within the turn, so that no landing is missed.
      return 'idle' in next
        ? { woken: once(this.landings, 'landing', { signal: this.caller.signal }) }
        : next;
    });
  }

  async work(job: number): Promise<Ending> {
    const { caller, calling, budget } = this;
    let reply: AgentReply | undefined;
    let cutOff: string | undefined;
    for (;;) {
      const next = await this.turn(job, reply);
      if ('done' in next) return next.done;
      if (reply && calling.sleepSeconds > 0)
        await sleep(budget.secondsFor(calling.sleepSeconds) * 1000, undefined, { signal: caller.signal });
      reply = undefined;
      if ('woken' in next) {
        await next.woken;
        continue;
      }
      await waitForHost(caller, budget, false);
      if (budget.ending) continue;
      const step = cutOff === next.step.folder ? afterCutOff(next.step) : next.step;
      reply = await callAgent(caller, { ...next, step }, calling, budget);
      cutOff = reply ? undefined : step.folder;
    }
  }
}

/** The first failure stops every job, and is thrown once all have stopped. */
export async function doJobs(
  caller: Caller,
  calling: Calling & { sleepSeconds: number },
  budget: Budget,
): Promise<Ending> {
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(caller.signal ? [caller.signal] : [])]);
  setMaxListeners(0, signal);
  const jobs = new Jobs({ ...caller, signal }, calling, budget);
  const endings = await Promise.all(
    Array.from({ length: calling.jobs ?? 1 }, (_, at) =>
      jobs.work(at + 1).catch((error: unknown) => failure.abort(error)),
    ),
  );
  const [ending] = endings;
  if (failure.signal.aborted || !ending) throw failure.signal.reason;
  return ending;
}
