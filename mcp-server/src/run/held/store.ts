import * as z from 'zod';
import { evidenceSchema } from '../../gate/evidence/evidence.ts';
import { problemSchema } from '../../gate/problem.ts';
import { sharedStatePath } from '../../git/repository.ts';
import { visitSchema } from '../../report/summary.ts';
import { RatchetError } from '../../system/errors.ts';
import { entriesOf } from '../../system/files.ts';
import { type Format, readStored, writeStored } from '../../system/stored.ts';
import { listed, oneLine } from '../../system/wording.ts';
import { targetSchema } from '../../targets/target.ts';
import type { Caller } from '../caller.ts';
import { charterSchema } from '../state.ts';

/** A change that is green, but that only a person can judge. It outlives its run's record. */
const heldSchema = z.object({
  id: z.string(),
  status: z.enum(['waiting', 'committed', 'dropped', 'rejected', 'replaced']),
  heldAt: z.string(),
  run: z.string(),
  branch: z.string(),
  /** A snapshot of exactly what would have been committed. */
  ref: z.string(),
  target: targetSchema,
  files: z.array(z.string()),
  summary: z.string(),
  why: z.string(),
  reasons: z.record(z.string(), z.string()).optional(),
  diffstat: visitSchema.shape.diffstat,
  problems: z.array(problemSchema),
  evidence: evidenceSchema.optional(),
  /** How its run judged changes, which serves again when no run is open. */
  rules: charterSchema.pick({ options: true, validation: true }),
  settledAt: z.string().optional(),
  /** A person's reason for dropping it. */
  reason: z.string().optional(),
  commit: z.string().optional(),
});
export type Held = z.infer<typeof heldSchema>;

const FORMAT: Format<Held> = { version: 1, schema: heldSchema };

type Reader = Pick<Caller, 'repo' | 'notify'>;

export function heldFile({ repo }: Reader, id: string, extension: 'json' | 'diff'): string {
  return sharedStatePath(repo, 'held', `${id}.${extension}`);
}

export function saveHeld(caller: Reader, held: Held): void {
  writeStored(heldFile(caller, held.id, 'json'), FORMAT, held);
}

export function readHeld(caller: Reader, id: string): Held | undefined {
  return readStored(heldFile(caller, id, 'json'), FORMAT, caller.notify);
}

/** Settled ones too, oldest first. */
function allHeld(caller: Reader): Held[] {
  return entriesOf(sharedStatePath(caller.repo, 'held'))
    .filter(({ name }) => name.endsWith('.json'))
    .flatMap(({ name }) => readHeld(caller, name.slice(0, -'.json'.length)) ?? [])
    .sort((a, b) => a.heldAt.localeCompare(b.heldAt));
}

export function waitingHeld(caller: Reader): Held[] {
  return allHeld(caller).filter(({ status }) => status === 'waiting');
}

/** By its id, or a start of it that only one has. */
export function findHeld(caller: Reader, typed: string): Held {
  const all = allHeld(caller);
  const [held, ...others] = all.filter(({ id }) => id.startsWith(typed.trim().toLowerCase()));
  if (held && others.length === 0) return held;
  const waiting = all.filter(({ status }) => status === 'waiting').map(({ id }) => id);
  throw new RatchetError(
    'no-held-change',
    `${held ? 'More than one' : 'No'} held change is called ${oneLine(typed)}.`,
    waiting.length > 0 ? `Name one of these: ${listed(waiting)}.` : 'None is waiting.',
  );
}

export function requireWaiting(caller: Reader, typed: string): Held {
  const held = findHeld(caller, typed);
  if (held.status === 'waiting') return held;
  throw new RatchetError(
    'already-settled',
    `The held change ${held.id} is settled: it was ${held.status}.`,
    `\`ratchet restore ${held.ref}\` brings its edits back into the files.`,
  );
}

export function settleHeld(
  caller: Reader,
  held: Held,
  how: Pick<Held, 'status' | 'reason' | 'commit'>,
): void {
  saveHeld(caller, { ...held, ...how, settledAt: new Date().toISOString() });
}
