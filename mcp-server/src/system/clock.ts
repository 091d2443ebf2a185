import { RatchetError } from './errors.ts';

/** The time that migrations are scheduled by. `RATCHET_NOW` stands in for it, to try a schedule out. */
export function scheduleTime(): number {
  const given = process.env.RATCHET_NOW;
  const time = given ? Date.parse(given) : Date.now();
  if (!Number.isNaN(time)) return time;
  throw new RatchetError(
    'usage',
    'RATCHET_NOW is no time.',
    'Write it as 2030-01-31T12:00:00Z, or unset it.',
  );
}
