import { stamp } from './formats.ts';
import { duePhase, type Manifest, type Phase, touched } from './manifest.ts';

const HOUR_MS = 3_600_000;
const COOLDOWN_MS: number = 6 * HOUR_MS;
const WEEK_MS: number = 7 * 24 * HOUR_MS;
const FAILURES_FOR_A_PERSON = 2;

export const UNDEFERRED = {
  awaiting_human_review: false,
  human_review_reason: null,
  cooldown_until: null,
  wake_up_on: null,
} as const;

export type Standing = 'due' | 'asleep' | 'awaiting-person' | 'over';

/** The first moment at which its times let it run. */
export function wakesAt({ cooldownUntil = -Infinity, wakeUpOn = -Infinity, lastTouch }: Manifest): number {
  return Math.max(cooldownUntil, Math.min(wakeUpOn, lastTouch + WEEK_MS));
}

export function standingOf(manifest: Manifest, now: number): Standing {
  if (manifest.status === 'done' || manifest.status === 'skipped') return 'over';
  if (manifest.awaitsPerson) return 'awaiting-person';
  return wakesAt(manifest) <= now ? 'due' : 'asleep';
}

/** Oldest first. */
export function eligible<T extends { manifest: Manifest }>(all: T[], now: number): T[] {
  return all
    .filter(({ manifest }) => standingOf(manifest, now) === 'due')
    .sort(({ manifest: a }, { manifest: b }) => a.createdAt - b.createdAt || (a.name < b.name ? -1 : 1));
}

export function afterPhase(manifest: Manifest, finished: Phase, now: number): Manifest {
  const phases = manifest.phases.map((phase) =>
    phase === finished ? { ...phase.raw, done: true } : phase.raw,
  );
  const next = manifest.phases.find((phase) => phase !== finished && !phase.done);
  const changes = {
    ...UNDEFERRED,
    phases,
    current_phase: next?.name ?? '',
    status: next ? 'in-progress' : 'done',
  };
  return touched(manifest, now, changes, {
    failures: undefined,
    unverifiable: undefined,
    vouched: undefined,
  });
}

export function afterNotReady(manifest: Manifest, now: number): Manifest {
  return touched(manifest, now, {
    cooldown_until: stamp(now + COOLDOWN_MS),
    ...(manifest.wakeUpOn === undefined && { wake_up_on: stamp(now + WEEK_MS) }),
  });
}

function forAPerson(manifest: Manifest, reason: string, now: number): Manifest {
  return touched(manifest, now, {
    cooldown_until: stamp(now + COOLDOWN_MS),
    awaiting_human_review: true,
    human_review_reason: reason,
  });
}

export function afterUnverifiable(manifest: Manifest, reason: string, now: number): Manifest {
  return touched(forAPerson(manifest, reason, now), now, {}, { unverifiable: duePhase(manifest)?.name });
}

export function afterFailure(manifest: Manifest, reason: string, now: number): Manifest {
  const failures = (manifest.own.failures ?? 0) + 1;
  const cooling = touched(manifest, now, { cooldown_until: stamp(now + COOLDOWN_MS) }, { failures });
  if (failures < FAILURES_FOR_A_PERSON) return cooling;
  return forAPerson(cooling, `It failed ${failures} visits in a row. The last: ${reason}`, now);
}
