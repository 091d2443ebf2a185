import { dollars, tokensIn } from '../../report/closing.ts';
import type { Ending } from '../../report/summary.ts';
import { addUsage, type Usage } from '../../report/usage.ts';
import type { Setback } from '../agent.ts';
import { clockTime, LONGEST_WAIT_MS, waitAfter } from './waits.ts';

export interface Limits {
  maxCost?: number;
  maxTokens?: number;
  /** In milliseconds since the epoch. */
  until?: number;
}

export function isLimited({ maxCost, maxTokens, until }: Limits): boolean {
  return (maxCost ?? maxTokens ?? until) !== undefined;
}

/** What one command may still spend, and when it may next call its host. Loops that run side by side share one. */
export class Budget {
  /** No call starts before this time. */
  pausedUntil: number = 0;
  /** What the host said to cause the pause. */
  pausedFor: string = '';
  private spent?: Usage;
  private stopped?: Ending;
  private setbacks?: { count: number; since: number };

  constructor(
    private readonly limits: Limits = {},
    private readonly now: () => number = Date.now,
  ) {}

  add(usage: Usage): void {
    this.spent = addUsage(this.spent, usage);
  }

  get costLeft(): number | undefined {
    const { maxCost } = this.limits;
    return maxCost === undefined ? undefined : maxCost - (this.spent?.costUsd ?? 0);
  }

  /** A call's time limit, where 0 is none, cut to what is left before the deadline. */
  secondsFor(timeoutSeconds: number): number {
    const { until } = this.limits;
    if (until === undefined) return timeoutSeconds;
    return Math.min(timeoutSeconds || Infinity, Math.max(Math.ceil((until - this.now()) / 1000), 1));
  }

  /** Why no further call may start. */
  get ending(): Ending | undefined {
    const { maxTokens = Infinity, until = Infinity } = this.limits;
    if (this.stopped) return this.stopped;
    if ((this.costLeft ?? Infinity) <= 0) return this.outOfMoney();
    if ((tokensIn(this.spent) ?? 0) >= maxTokens)
      return {
        reason: 'max-tokens',
        message: `Reached the limit of ${maxTokens.toLocaleString('en')} tokens.`,
      };
    if (this.now() >= until)
      return { reason: 'until', message: `Reached the time to stop, ${clockTime(until)}.` };
    return undefined;
  }

  /** The host served a call. One that began before a pause says nothing about it. */
  served(): void {
    if (this.now() >= this.pausedUntil) this.setbacks = undefined;
  }

  /** Pauses every loop, or gives them an ending. */
  setBack(setback: Setback, { message, mend }: { message: string; mend: string }): void {
    if (setback.kind === 'max-cost') this.stopped ??= this.outOfMoney();
    else if (setback.kind === 'host-unavailable')
      this.stopped ??= { reason: setback.kind, message: `${message} ${mend}` };
    else this.pause(setback.kind, 'resetsAt' in setback ? setback.resetsAt : undefined, message);
  }

  private pause(kind: keyof typeof LONGEST_WAIT_MS, resetsAt: number | undefined, said: string): void {
    const now = this.now();
    this.setbacks ??= { count: 0, since: now };
    // Calls that were under way together met the same setback.
    if (now >= this.pausedUntil) this.setbacks.count++;
    this.pausedUntil = Math.max(
      this.pausedUntil,
      resetsAt ?? 0,
      now + waitAfter(this.setbacks.count, kind, resetsAt),
    );
    this.pausedFor = said;
    const { until } = this.limits;
    if (this.pausedUntil < (until ?? this.setbacks.since + LONGEST_WAIT_MS[kind])) return;
    const why = until === undefined ? 'too long a wait without --until' : 'past --until';
    this.stopped ??= {
      reason: kind === 'outage' ? 'host-unavailable' : 'usage-limit',
      message: `${said} The next try would be at ${clockTime(this.pausedUntil)}, which is ${why}.`,
    };
  }

  private outOfMoney(): Ending {
    return { reason: 'max-cost', message: `Reached the limit of ${dollars(this.limits.maxCost ?? 0)}.` };
  }
}
