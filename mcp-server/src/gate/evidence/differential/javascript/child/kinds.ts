import { childrenOf, type Entry, type Program, type Step, UNDEFINED, type Value } from '../program.ts';

/** This many kinds in one place, and it is taken to accept anything. */
const KINDS_OF_ANYTHING = 5;
/** What a key that no test passes may be expected to hold. */
const ORDINARY: string[] = ['string', 'number', 'boolean', 'undefined'];

export function kindOf(value: Value): string {
  if (typeof value !== 'object') return typeof value;
  if (value === null) return 'null';
  if (value.is === 'number') return value.text === 'NaN' ? 'NaN' : value.text === '-0' ? '-0' : 'infinity';
  if (value.is === 'object' && value.inherits !== undefined) return 'heir';
  if (value.is === 'again') return 'object';
  if (value.is === 'reject') return 'resolve';
  return value.is === 'global' ? 'spy' : value.is;
}

export function calleeOf({ target: { from, path } }: Step): string {
  return (
    path.filter((key) => key !== 'default').at(-1) ?? (typeof from === 'string' ? '(module)' : '(result)')
  );
}

/** Where a value stands: a key by its name alone, since data may nest, and an item by its list. */
export function placeOfChild(parent: Value, place: string, at: number): string {
  if (typeof parent === 'object' && parent !== null && 'entries' in parent)
    return `.${parent.entries[at]?.[0]}`;
  return /^(spy|resolve)$/.test(kindOf(parent)) ? '(reply)' : `${place}[]`;
}

export function placeOfArgument(step: Step, at: number): string {
  return `${calleeOf(step)} ${at}`;
}

function filledKeys(entries: Entry[]): string[] {
  return entries.filter(([, value]) => kindOf(value) !== 'undefined').map(([key]) => key);
}

/** What the tests pass in each place: a stand-in for types, and a store of values to splice in. */
export class Kinds {
  readonly values = new Map<string, Value[]>();
  /** The keys of the objects in each place. */
  readonly keys = new Map<string, string[]>();
  private readonly kinds = new Map<string, Set<string>>();
  private readonly known = new Set<string>();
  private readonly arities = new Map<string, number>();

  /** The keys that every object in a place has. */
  private readonly required = new Map<string, string[]>();

  constructor(
    seeds: Program[],
    private readonly literals: string[],
  ) {
    const steps = seeds.flat();
    for (const step of steps)
      this.arities.set(calleeOf(step), Math.max(this.arityOf(step), step.args.length));
    for (const step of steps)
      for (const [at, arg] of this.padded(step).entries()) this.learn(arg, placeOfArgument(step, at));
  }

  arityOf(step: Step): number {
    return this.arities.get(calleeOf(step)) ?? 0;
  }

  /** With the arguments that it leaves out. */
  padded(step: Step): Value[] {
    const length = Math.max(this.arityOf(step), step.args.length);
    return Array.from({ length }, (_, at) => (at < step.args.length ? (step.args[at] as Value) : UNDEFINED));
  }

  private learn(value: Value, place: string): void {
    const id = `${place} ${JSON.stringify(value)}`;
    if (this.known.has(id)) return;
    this.known.add(id);
    this.kinds.set(place, (this.kinds.get(place) ?? new Set<string>()).add(kindOf(value)));
    this.values.set(place, [...(this.values.get(place) ?? []), value]);
    if (typeof value === 'object' && value?.is === 'object') {
      const keys = filledKeys(value.entries);
      this.keys.set(place, [...new Set([...(this.keys.get(place) ?? []), ...keys])]);
      this.required.set(place, this.required.get(place)?.filter((key) => keys.includes(key)) ?? keys);
    }
    for (const [at, child] of childrenOf(value).entries()) this.learn(child, placeOfChild(value, place, at));
  }

  private fits(value: Value, place: string): boolean {
    const [kinds, kind] = [this.kinds.get(place), kindOf(value)];
    if (place === '(reply)' || kind === 'reference') return true;
    if (!kinds && kind === 'undefined') return true;
    if (!kinds)
      return place.startsWith('.') && (ORDINARY.includes(kind) || kind === 'object' || kind === 'array');
    const isLiteral = (other: Value): boolean => typeof other !== 'string' || this.literals.includes(other);
    // Where the tests pass only members of a union, no other string is meant.
    if (!isLiteral(value) && this.values.get(place)?.every(isLiteral)) return kinds.size >= KINDS_OF_ANYTHING;
    return (
      kinds.has(kind) ||
      (kind === 'number' && kinds.has('infinity')) ||
      (kind === 'object' && kinds.has('heir')) ||
      (kind === 'undefined' && place.startsWith('.')) ||
      (kinds.size >= KINDS_OF_ANYTHING && kind !== 'hole')
    );
  }

  passesMore(program: Program): boolean {
    return program.some((step) => step.args.length > this.arityOf(step));
  }

  /** Whether some object lacks a key that the tests always give it. */
  lacksKey(program: Program): boolean {
    const lacks = (value: Value, place: string): boolean =>
      (typeof value === 'object' &&
        value?.is === 'object' &&
        !!this.required.get(place)?.some((key) => !filledKeys(value.entries).includes(key))) ||
      childrenOf(value).some((child, at) => lacks(child, placeOfChild(value, place, at)));
    return program.some((step) => step.args.some((arg, at) => lacks(arg, placeOfArgument(step, at))));
  }

  /** The values of a kind that no test passes in their place. */
  strangers(program: Program): Value[] {
    const within = (value: Value, place: string): Value[] => {
      if (!this.fits(value, place)) return [value];
      const children = childrenOf(value);
      // The items of a list that no test fills could be anything ordinary.
      const isOpen = kindOf(value) === 'array' && !this.kinds.has(`${place}[]`);
      return children.flatMap((child, at) => within(child, isOpen ? '.' : placeOfChild(value, place, at)));
    };
    // A hook that no test sets is still meant for a callback.
    const setsHook = (step: Step): boolean =>
      step.does === 'set' && this.arityOf(step) === 0 && kindOf(step.args[0] ?? null) === 'spy';
    return program
      .filter((step) => step.does !== 'instanceof' && !setsHook(step))
      .flatMap((step) => this.padded(step).flatMap((arg, at) => within(arg, placeOfArgument(step, at))));
  }
}
