import fc from 'fast-check';
import { expect, test } from 'vitest';
import { afterApproval } from '../../mcp-server/src/migrations/approval.ts';
import { duePhase, manifestText, parseManifest } from '../../mcp-server/src/migrations/manifest.ts';
import {
  afterFailure,
  afterNotReady,
  afterPhase,
  afterUnverifiable,
  eligible,
} from '../../mcp-server/src/migrations/schedule.ts';

const HOUR = 3_600_000;
const START = Date.UTC(2030, 0, 1);

function inZone(time: number, hours: number) {
  const zone = `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}:00`;
  return new Date(time + hours * HOUR).toISOString().replace('Z', zone);
}

const time = (min: number, max: number) =>
  fc
    .tuple(fc.integer({ min, max }), fc.integer({ min: -12, max: 14 }))
    .map(([hours, zone]) => inZone(START + hours * HOUR, zone));

const stored = fc.record({
  status: fc.constantFrom('ready', 'ready', 'in-progress', 'done', 'skipped'),
  created_at: time(-30, -1),
  last_touch: time(-200, 0),
  cooldown_until: fc.option(time(-8, 8)),
  wake_up_on: fc.option(time(-8, 400), { freq: 2 }),
  awaiting_human_review: fc.constantFrom(false, false, false, true),
  current_phase: fc.constantFrom(0, 1, 'c'),
  phases: fc.constant(['a', 'b', 'c'].map((name) => ({ name, file: `${name}.md` }))),
});

const OUTCOMES = {
  done: (manifest, now) => afterPhase(manifest, duePhase(manifest), now),
  no: afterNotReady,
  unverifiable: (manifest, now) => afterUnverifiable(manifest, 'why', now),
  failed: (manifest, now) => afterFailure(manifest, 'why', now),
};

/** The rule as the format states it, on the stored text alone. */
function mayRun(raw, now: number) {
  const hasPassed = (text) => Date.parse(text) <= now;
  return (
    !['done', 'skipped'].includes(raw.status) &&
    !raw.awaiting_human_review &&
    (!raw.cooldown_until || hasPassed(raw.cooldown_until)) &&
    (!raw.wake_up_on || hasPassed(raw.wake_up_on) || now - Date.parse(raw.last_touch) >= 168 * HOUR)
  );
}

const runs = fc.array(fc.record({ hoursLater: fc.oneof(fc.nat(7), fc.nat(200)), approves: fc.nat(20) }), {
  minLength: 1,
  maxLength: 12,
});

test('nothing eligible starves, and nothing runs in its cooldown or past a person', () => {
  const outcomes = fc.array(fc.constantFrom(...Object.keys(OUTCOMES)), { minLength: 1, maxLength: 30 });
  let ticks = 0;
  const holds = fc.property(
    fc.array(stored, { minLength: 1, maxLength: 6 }),
    runs,
    outcomes,
    (given, days, script) => {
      const all = given.map((raw, at) => ({
        manifest: parseManifest(JSON.stringify({ ...raw, name: `m${at}` }), 'm'),
        restsUntil: 0,
        isAsked: false,
      }));
      let now = START;
      for (const { hoursLater, approves } of days) {
        now += hoursLater * HOUR;
        const approved = all[approves];
        if (approved)
          Object.assign(approved, {
            manifest: afterApproval(approved.manifest, { commands: [], interfaceChanges: [] }, now),
            restsUntil: 0,
            isAsked: false,
          });
        for (let turn = 0; ; turn++) {
          const due = all.filter(({ manifest }) => mayRun(manifest.raw, now));
          const [taken] = eligible(all, now);
          // A run ends only when none is due, and no migration can take more turns than it has phases.
          if (!taken) {
            expect(due).toEqual([]);
            break;
          }
          expect(turn).toBeLessThan(3 * all.length);
          expect(due.includes(taken) && now >= taken.restsUntil && !taken.isAsked).toBe(true);
          expect(Date.parse(taken.manifest.raw.created_at)).toBe(
            Math.min(...due.map(({ manifest }) => Date.parse(manifest.raw.created_at))),
          );
          const outcome = script[ticks++ % script.length];
          taken.manifest = parseManifest(manifestText(OUTCOMES[outcome](taken.manifest, now)), 'm');
          if (outcome !== 'done') taken.restsUntil = now + 6 * HOUR;
          if (outcome === 'unverifiable') taken.isAsked = true;
        }
      }
    },
  );
  fc.assert(holds, { seed: 7, numRuns: 300 });
  expect(ticks).toBeGreaterThan(500);
});
