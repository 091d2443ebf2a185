import { setTimeout as sleep } from 'node:timers/promises';

const MINUTE_MS = 60_000;
const FIRST_WAIT_MS = 5000;
const LONGEST_BACK_OFF_MS: number = 10 * MINUTE_MS;

/** How long a run with no deadline goes on trying. A usage limit's window is five hours. */
export const LONGEST_WAIT_MS: Record<'usage-limit' | 'rate-limit' | 'outage', number> = {
  'usage-limit': 360 * MINUTE_MS,
  'rate-limit': 30 * MINUTE_MS,
  outage: 30 * MINUTE_MS,
};

/** The least wait after `count` setbacks in a row. */
export function waitAfter(count: number, kind: keyof typeof LONGEST_WAIT_MS, resetsAt?: number): number {
  if (kind === 'usage-limit' && resetsAt === undefined) return LONGEST_BACK_OFF_MS;
  return Math.min(FIRST_WAIT_MS * 2 ** (count - 1), LONGEST_BACK_OFF_MS);
}

/** By the wall clock, since a timer stands still while a laptop sleeps. */
export async function sleepUntil(time: number, signal?: AbortSignal): Promise<void> {
  while (Date.now() < time) await sleep(Math.min(time - Date.now(), MINUTE_MS), undefined, { signal });
}

/** Local time, with the day unless it is today. */
export function clockTime(time: number): string {
  const date = new Date(time);
  const clock = date.toTimeString().slice(0, 8);
  return date.toDateString() === new Date().toDateString() ? clock : `${clock} on ${date.toDateString()}`;
}
