import { expect, test } from 'vitest';
import { resetTimeIn } from '../../mcp-server/src/runner/hosts/codex-events.ts';
import { Budget } from '../../mcp-server/src/runner/limits/budget.ts';
import { parseDeadline } from '../../mcp-server/src/runner/limits/deadline.ts';

const HOUR = 3600_000;
const SAID = { message: 'Slow down.', mend: 'Log in.' };

function budgetAtZero(limits = {}) {
  const clock = { now: 0 };
  return { clock, budget: new Budget(limits, () => clock.now) };
}

/** The seconds waited before each further call, against a host that never relents. */
function waits(kind, limits = {}) {
  const { clock, budget } = budgetAtZero(limits);
  const seconds = [];
  for (budget.setBack({ kind }, SAID); !budget.ending; budget.setBack({ kind }, SAID)) {
    seconds.push((budget.pausedUntil - clock.now) / 1000);
    clock.now = budget.pausedUntil;
  }
  return { seconds, reason: budget.ending.reason };
}

test('a rate limit or an outage is tried ever more slowly, for half an hour or up to --until', () => {
  const seconds = [5, 10, 20, 40, 80, 160, 320, 600];
  expect(waits('rate-limit')).toEqual({ seconds, reason: 'usage-limit' });
  expect(waits('outage')).toEqual({ seconds, reason: 'host-unavailable' });
  expect(waits('rate-limit', { until: 30_000 }).seconds).toEqual([5, 10]);
  expect(waits('rate-limit', { until: HOUR }).seconds).toEqual([...seconds, 600, 600, 600]);
  expect(waits('usage-limit', { until: HOUR / 2 }).seconds).toEqual([600, 600]);
});

test.each([
  [5, undefined, undefined],
  [50, undefined, 'usage-limit'],
  [5, 4 * HOUR, 'usage-limit'],
  [50, 51 * HOUR, undefined],
])('a reset in %i hours, with the deadline %s, gives the ending %s', (hours, until, reason) => {
  const { budget } = budgetAtZero({ until });
  budget.setBack({ kind: 'usage-limit', resetsAt: hours * HOUR }, SAID);
  expect([budget.pausedUntil, budget.ending?.reason]).toEqual([hours * HOUR, reason]);
});

test('a reset that has passed is no reason to call at once', () => {
  const { budget } = budgetAtZero();
  budget.setBack({ kind: 'usage-limit', resetsAt: -HOUR }, SAID);
  expect(budget.pausedUntil).toBe(5000);
});

test('loops that meet one limit together back off once, and only a later success ends the back-off', () => {
  const { clock, budget } = budgetAtZero();
  const nextWait = () => {
    budget.setBack({ kind: 'rate-limit' }, SAID);
    return budget.pausedUntil - clock.now;
  };
  expect([nextWait(), nextWait(), nextWait()]).toEqual([5000, 5000, 5000]);
  budget.served();
  clock.now = 5000;
  expect(nextWait()).toBe(10_000);
  clock.now = 15_000;
  budget.served();
  expect(nextWait()).toBe(5000);
});

test.each([
  [{ maxCost: 1 }, 'max-cost'],
  [{ maxTokens: 200 }, 'max-tokens'],
])('%o is reached by the sum of the calls', (limits, reason) => {
  const { budget } = budgetAtZero(limits);
  const call = { calls: 1, seconds: 1, inputTokens: 90, outputTokens: 10, costUsd: 0.5 };
  budget.add(call);
  expect(budget.ending).toBeUndefined();
  budget.add(call);
  expect(budget.ending?.reason).toBe(reason);
});

const EVENING = new Date(2030, 0, 31, 22, 0).getTime();

test.each([
  ['07:30', new Date(2030, 1, 1, 7, 30)],
  ['23:15', new Date(2030, 0, 31, 23, 15)],
  ['7 AM', new Date(2030, 1, 1, 7)],
  ['12am', new Date(2030, 1, 1, 0)],
  ['10:01pm', new Date(2030, 0, 31, 22, 1)],
  ['1h30m', new Date(2030, 0, 31, 23, 30)],
  ['2030-02-02T06:00', new Date(2030, 1, 2, 6)],
  ['2030-02-02T06:00Z', new Date(Date.UTC(2030, 1, 2, 6))],
])('--until %s', (text, time) => {
  expect(parseDeadline(text, EVENING)).toBe(time.getTime());
});

test.each(['', '7', '25:00', '7:', '7:61', '13pm', '1.2.3h', 'morning', '2030-02-31T06:00', `${1e20}h`])(
  '--until "%s" is no time',
  (text) => expect(parseDeadline(text, EVENING)).toBeNaN(),
);

test("Codex's reset on another day is read to the end of its minute", () => {
  expect(resetTimeIn('… or try again at Dec 2nd, 2030 1:15 PM.')).toBe(
    new Date(2030, 11, 2, 13, 16).getTime(),
  );
  expect(resetTimeIn('… or try again later.')).toBeUndefined();
});
