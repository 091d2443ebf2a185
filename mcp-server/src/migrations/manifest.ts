import * as z from 'zod';
import { EFFORTS, type Effort } from '../settings/effort.ts';
import { parseUserObject } from '../system/json.ts';
import { refuseNewer } from '../system/stored.ts';
import { checked, sortedJson, stamp, timeOf, timeSchema } from './formats.ts';

export const STATUSES = ['planning', 'ready', 'in-progress', 'skipped', 'done'] as const;
export type MigrationStatus = (typeof STATUSES)[number];

const OWN_VERSION = 1;

const inAnyCase = z.string().trim().toLowerCase();

/** What Ratchet adds, under the one key `ratchet`. */
const ownSchema = z.looseObject({
  version: z.number().optional(),
  /** Failed visits in a row. */
  failures: z.number().optional(),
  /** A person asked for this plan, so it waits for their yes. */
  attended: z.boolean().optional(),
  /** The phase whose readiness nobody could verify, and the one that a person has since vouched for. */
  unverifiable: z.string().optional(),
  vouched: z.string().optional(),
  approved_commands: z.array(z.string()).optional(),
  approved_interface_changes: z.array(z.string()).optional(),
});
export type OwnMarks = z.infer<typeof ownSchema>;

const phaseSchema = z.object({
  name: z.string().min(1),
  file: z.string().min(1),
  done: z.boolean().default(false),
  precondition: z.string().nullish(),
  ready_when: z.string().nullish(),
  required_effort: inAnyCase.pipe(z.enum(EFFORTS)).nullish(),
});

const manifestSchema = z.object({
  name: z.string().min(1),
  created_at: timeSchema,
  last_touch: timeSchema,
  status: inAnyCase.pipe(z.enum(STATUSES)),
  current_phase: z.union([z.string(), z.number().int()]).nullish(),
  awaiting_human_review: z.boolean().nullish(),
  human_review_reason: z.string().nullish(),
  wake_up_on: timeSchema.nullish(),
  cooldown_until: timeSchema.nullish(),
  phases: z.array(phaseSchema).max(1000).nullish(),
  ratchet: ownSchema.optional(),
});

type Raw = Record<string, unknown>;

export interface Phase {
  name: string;
  file: string;
  done: boolean;
  precondition: string;
  effort?: Effort;
  raw: Raw;
}

export interface Manifest {
  /** As it was read. Changes are laid over this, so that no key and no old spelling is lost. */
  raw: Raw;
  name: string;
  status: MigrationStatus;
  createdAt: number;
  lastTouch: number;
  wakeUpOn?: number;
  cooldownUntil?: number;
  awaitsPerson: boolean;
  reason?: string;
  phases: Phase[];
  /** The phase that `current_phase` names, or its index gives. */
  current?: Phase;
  own: OwnMarks;
}

function manifestOf(raw: Raw, file: string): Manifest {
  refuseNewer(file, raw.ratchet, OWN_VERSION);
  const read = checked(manifestSchema, raw, file);
  const phases = (read.phases ?? []).map(
    ({ name, file, done, precondition, ready_when, required_effort }, at): Phase => ({
      name,
      file,
      done,
      precondition: precondition ?? ready_when ?? '',
      effort: required_effort ?? undefined,
      raw: (raw.phases as Raw[])[at] ?? {},
    }),
  );
  const cursor = read.current_phase;
  return {
    raw,
    name: read.name,
    status: read.status,
    createdAt: timeOf(read.created_at),
    lastTouch: timeOf(read.last_touch),
    wakeUpOn: read.wake_up_on ? timeOf(read.wake_up_on) : undefined,
    cooldownUntil: read.cooldown_until ? timeOf(read.cooldown_until) : undefined,
    awaitsPerson: read.awaiting_human_review ?? false,
    reason: read.human_review_reason ?? undefined,
    phases,
    current: typeof cursor === 'number' ? phases[cursor] : phases.find(({ name }) => name === cursor),
    own: read.ratchet ?? {},
  };
}

export function parseManifest(text: string, file: string): Manifest {
  return manifestOf(parseUserObject(text, file), file);
}

export function manifestText({ raw }: Manifest): string {
  return sortedJson(raw);
}

export function newManifest(name: string, now: number, own?: OwnMarks): Manifest {
  const raw = {
    name,
    created_at: stamp(now),
    status: 'planning',
    current_phase: '',
    phases: [],
    awaiting_human_review: false,
    human_review_reason: null,
    wake_up_on: null,
    cooldown_until: null,
  };
  return touched({ raw, name, own: {} }, now, {}, own);
}

/** The manifest with these keys set, as of `now`. */
export function touched(
  manifest: Pick<Manifest, 'raw' | 'name' | 'own'>,
  now: number,
  changes: Raw,
  marks: OwnMarks = {},
): Manifest {
  const { version: _, ...own } = { ...manifest.own, ...marks };
  const hasMarks = Object.values(own).some((value) => value !== undefined);
  const ratchet = hasMarks ? { version: OWN_VERSION, ...own } : undefined;
  return manifestOf({ ...manifest.raw, ...changes, last_touch: stamp(now), ratchet }, manifest.name);
}

/** The phase to do next. One that a person has marked done by hand is passed over. */
export function duePhase({ phases, current }: Manifest): Phase | undefined {
  return current && phases.slice(phases.indexOf(current)).find(({ done }) => !done);
}
