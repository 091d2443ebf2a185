/** In a path, what the promise before it was fulfilled with. */
export const AWAITED = '\0awaited';

/** In a path, the methods that have symbols for names. */
export const SYMBOLS: Map<string, symbol> = new Map([
  ['[Symbol.iterator]', Symbol.iterator],
  ['[Symbol.asyncIterator]', Symbol.asyncIterator],
]);

/** Something of the project's own: reached from a module, or from the result of an earlier step. */
export interface Reference {
  is: 'reference';
  from: string | number;
  path: string[];
}

export interface Reply {
  /** `answer` and `fail` call the function that it was given last, error first. */
  how: 'return' | 'throw' | 'resolve' | 'reject' | 'answer' | 'fail';
  value: Value;
}

/** A callback. It gives its replies in turn and repeats the last; with none, it runs the test's own source. */
export interface Spy {
  is: 'spy';
  source?: string;
  /** Spies of one program that are alike in this too are one function, as a listener to remove must be. */
  id?: number;
  replies: Reply[];
  /** It changes the caller's own objects that it is handed. */
  meddles?: boolean;
}

export type Entry = [key: string, value: Value];

/** A recipe, in JSON, from which each side builds a value of its own. */
export type Value =
  | string
  | number
  | boolean
  | null
  | Reference
  | Spy
  | { is: 'undefined' | 'hole' }
  | {
      is: 'number' | 'bigint' | 'symbol' | 'date' | 'global' | 'buffer' | 'URL' | 'URLSearchParams';
      text: string;
    }
  | { is: 'regexp'; text: string; flags: string }
  | { is: 'array' | 'set' | 'map' | 'iterator'; items: Value[]; id?: number }
  | { is: 'typed'; name: string; items: Value[] }
  /** A promise, which settles with its first item. */
  | { is: 'resolve' | 'reject'; items: Value[] }
  | { is: 'object'; entries: Entry[]; inherits?: Value; id?: number }
  /** The array or object with this id, once more: one that is shared, or holds itself. */
  | { is: 'again'; id: number }
  | { is: 'error'; name: string; text: string; entries: Entry[] };

export interface Step {
  does: 'call' | 'new' | 'get' | 'set' | 'instanceof';
  target: Reference;
  args: Value[];
  /** Starts in the same tick as the step before, while that one's promises and timers are pending. */
  hurries?: boolean;
  /** Milliseconds that pass before it, whatever is pending. */
  pause?: number;
  /** A function that an earlier step returned is called with an object of the caller's as `this`. */
  asMethod?: boolean;
  /** Is taken from inside the first callback that the step before calls. */
  reenters?: boolean;
  /** With `reenters`, how many callbacks it lets pass first. */
  skips?: number;
}

/** One input: what a caller does, from freshly loaded modules. */
export type Program = Step[];

export const UNDEFINED: Value = { is: 'undefined' };

export function numberValue(number: number): Value {
  if (Object.is(number, -0)) return { is: 'number', text: '-0' };
  return Number.isFinite(number) ? number : { is: 'number', text: String(number) };
}

export function fromJson(json: unknown): Value {
  if (Array.isArray(json)) return { is: 'array', items: json.map(fromJson) };
  if (typeof json !== 'object' || json === null) return json as Value;
  return { is: 'object', entries: Object.entries(json).map(([key, value]) => [key, fromJson(value)]) };
}

export function childrenOf(value: Value): Value[] {
  if (typeof value !== 'object' || value === null) return [];
  if ('items' in value) return value.items;
  if ('entries' in value) return value.entries.map(([, child]) => child);
  return value.is === 'spy' ? value.replies.map((reply) => reply.value) : [];
}

export function mapChildren(value: Value, change: (child: Value, at: number) => Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if ('items' in value) return { ...value, items: value.items.map(change) };
  if ('entries' in value)
    return { ...value, entries: value.entries.map(([key, child], at) => [key, change(child, at)]) };
  if (value.is !== 'spy') return value;
  return { ...value, replies: value.replies.map((each, at) => ({ ...each, value: change(each.value, at) })) };
}

export function referencesOf({ target, args }: Step): Reference[] {
  const within = (value: Value): Reference[] =>
    typeof value === 'object' && value?.is === 'reference' ? [value] : childrenOf(value).flatMap(within);
  return [target, ...args.flatMap(within)];
}

/** Whether a callback changes things under the code that called it, which few callers' do. */
export function interferes(program: Program): boolean {
  const meddles = (value: Value): boolean => Object(value).meddles || childrenOf(value).some(meddles);
  return program.some(({ reenters, args }) => reenters || args.some(meddles));
}

export function renumbered(step: Step, numberOf: (step: number) => number): Step {
  const move = (value: Value): Value =>
    typeof value === 'object' && value?.is === 'reference' && typeof value.from === 'number'
      ? { ...value, from: numberOf(value.from) }
      : mapChildren(value, move);
  return { ...step, target: move(step.target) as Reference, args: step.args.map(move) };
}

export function joined(first: Program, second: Program): Program {
  return [...first, ...second.map((step) => renumbered(step, (at) => at + first.length))];
}

/** `undefined` where a later step needs its result, or it is the only one. */
export function withoutStep(program: Program, gone: number): Program | undefined {
  if (program.length < 2 || program.flatMap(referencesOf).some(({ from }) => from === gone)) return undefined;
  return program.toSpliced(gone, 1).map((step) => renumbered(step, (at) => (at > gone ? at - 1 : at)));
}
