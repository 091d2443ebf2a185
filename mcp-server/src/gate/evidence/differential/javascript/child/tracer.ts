import { NOT_TAKEN, ON_BOUNDARY, TAKEN } from '../job.ts';

/** Sites that one run may pass. */
export const FUEL = 40_000;
const MOST_NOTED = 24;
const FEATURE_MASK = 0xfffff;

/** What one run of one side did. */
export interface Trace {
  /** Outcomes, by site. */
  seen: Map<number, number>;
  /** Pairs of consecutive outcomes, and kinds of value at the change. A new one makes an input worth keeping. */
  features: Set<number>;
  /** The first changed site that it reached. */
  focus?: number;
  /** Values whose truth, presence or type the changed code asked for. */
  examined: Set<unknown>;
  /** Operands of changed comparisons. */
  compared: [unknown, unknown][];
  spent: number;
}

function emptyTrace(): Trace {
  return { seen: new Map(), features: new Set(), examined: new Set(), compared: [], spent: 0 };
}

/** A few classes of value that conditions tend to confuse. */
function classOf(value: unknown): number {
  if (typeof value === 'string') return Math.min(value.length, 2);
  if (typeof value === 'number') return value === 0 ? 3 : value < 0 ? 4 : Number.isInteger(value) ? 5 : 6;
  if (Array.isArray(value)) return 7 + Math.min(value.length, 2);
  if (typeof value === 'boolean') return value ? 10 : 11;
  return value === undefined ? 12 : value === null ? 13 : typeof value === 'function' ? 14 : 15;
}

/** Traced code calls these, and each gives its value back. */
export class Tracer {
  trace: Trace = emptyTrace();
  private previous = 0;
  private operands: unknown[] = [];

  constructor(private readonly focus: boolean[]) {}

  start(): void {
    this.trace = emptyTrace();
    this.previous = 0;
    this.operands = [];
  }

  reach(site: number, outcome: number = TAKEN): void {
    const { trace } = this;
    if (++trace.spent > FUEL) throw new RangeError('out of fuel');
    trace.seen.set(site, (trace.seen.get(site) ?? 0) | outcome);
    if (this.focus[site]) trace.focus ??= site;
    const here = Math.imul(site * 8 + outcome, 0x9e3779b1) >>> 12;
    trace.features.add(((this.previous >> 1) ^ here) & FEATURE_MASK);
    this.previous = here;
  }

  defaulted(site: number): void {
    this.reach(site);
    this.inspected(site, undefined);
  }

  holds<T>(site: number, value: T): T {
    this.reach(site, value ? TAKEN : NOT_TAKEN);
    return value;
  }

  truthy<T>(site: number, value: T): T {
    return this.holds(site, value) ? value : this.inspected(site, value);
  }

  present<T>(site: number, value: T): T {
    this.reach(site, value === null || value === undefined ? NOT_TAKEN : TAKEN);
    return value ? value : this.inspected(site, value);
  }

  inspected<T>(site: number, value: T): T {
    if (!this.focus[site]) return value;
    this.trace.examined.add(value);
    this.trace.features.add(FEATURE_MASK + site * 16 + classOf(value));
    return value;
  }

  left<T>(value: T): T {
    this.operands.push(value);
    return value;
  }

  ordered<T>(site: number, right: T): T {
    const left = this.operands.pop();
    this.reach(site, left === right ? ON_BOUNDARY : TAKEN);
    this.note(site, left, right);
    return right;
  }

  equated<T>(site: number, right: T): T {
    const left = this.operands.pop();
    this.note(site, left, right);
    if (right === null || right === undefined || typeof right === 'boolean') this.inspected(site, left);
    return right;
  }

  private note(site: number, left: unknown, right: unknown): void {
    if (!this.focus[site]) return;
    const { compared, features } = this.trace;
    if (compared.length < MOST_NOTED) compared.push([left, right]);
    const gap = typeof left === 'number' && typeof right === 'number' ? left - right : Number.NaN;
    features.add(FEATURE_MASK + site * 16 + (Math.abs(gap) <= 2 ? Math.round(gap) + 2 : classOf(left)));
  }
}
