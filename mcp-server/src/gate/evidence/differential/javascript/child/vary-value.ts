import type { Job, Words } from '../job.ts';
import {
  childrenOf,
  type Entry,
  mapChildren,
  numberValue,
  type Reply,
  type Spy,
  UNDEFINED,
  type Value,
} from '../program.ts';
import { type Kinds, kindOf, placeOfChild } from './kinds.ts';
import type { Random } from './random.ts';
import { FAILURE, FALSY, NUMBERS, ONE_OF_EACH } from './stock.ts';
import { varyText } from './vary-text.ts';

const LONGEST_LIST = 40;

/** Makes values near those that the tests pass, out of the words of the code and parts of other inputs. */
export class Varier {
  /** Strings of the input at hand: one part of an input often names another. */
  local: string[] = [];
  private readonly donors: Value[];
  private readonly texts: string[];

  constructor(
    private readonly job: Job,
    private readonly kinds: Kinds,
    private readonly random: Random,
  ) {
    this.donors = [...kinds.values.values()].flat().filter((value) => kindOf(value) !== 'reference');
    this.texts = this.donors.filter((value) => typeof value === 'string');
  }

  private words(): Words {
    const { near, far, wide } = this.job;
    return this.random.pick([near, near, near, near, far, far, wide]);
  }

  private readonly word = (): string => {
    const { random } = this;
    const source = random.pick([
      this.local,
      this.local,
      this.texts,
      this.job.near.strings,
      this.words().strings,
    ]);
    return random.pick(source, this.job.far.strings, ['a']);
  };

  private key(place: string): string {
    const { random } = this;
    return random.oneOf(
      () => random.pick(this.words().keys, ['a']),
      () => random.pick(this.kinds.keys.get(place), this.job.far.keys, ['a']),
      () => random.pick(this.kinds.keys.get(place), this.job.near.keys, ['a']),
      () => (random.chance(0.5) ? this.word() : varyText(this.word(), this.word, random)),
    );
  }

  private number(near: number): Value {
    const { random } = this;
    const constant = random.pick(this.words().numbers, NUMBERS);
    const choices = [near + 1, near - 1, -near, near * 2, near + 0.5, constant, constant + 1, constant - 1];
    return numberValue(random.pick(random.chance(0.6) ? choices : NUMBERS));
  }

  /** A value for this place, mostly of a kind that the tests put there. */
  fresh(place: string): Value {
    const { random } = this;
    const usual = this.kinds.values.get(place);
    if (usual && random.chance(0.7))
      return random.chance(0.6) ? random.pick(usual) : this.tweak(random.pick(usual), place);
    return random.oneOf<Value>(
      () => random.pick(FALSY),
      () => random.pick(FALSY),
      () => random.pick(ONE_OF_EACH),
      () => random.pick(this.donors, ONE_OF_EACH),
      () => random.pick(random.chance(0.5) ? this.job.oddValues : this.donors, ONE_OF_EACH),
      () => (random.chance(0.5) ? this.word() : this.number(1)),
    );
  }

  /** The value with one change, at any depth. */
  vary(value: Value, place: string): Value {
    const { length } = childrenOf(value);
    if (length === 0 || this.random.chance(0.4))
      return this.random.chance(0.2) ? this.fresh(place) : this.tweak(value, place);
    const chosen = this.random.below(length);
    return mapChildren(value, (child, at) =>
      at === chosen ? this.vary(child, placeOfChild(value, place, at)) : child,
    );
  }

  private tweak(value: Value, place: string): Value {
    const { random } = this;
    if (typeof value === 'string') {
      const size = Math.min(Math.abs(random.pick(this.words().numbers, [1])) + random.below(3) - 1, 5000);
      if (random.chance(0.05)) return value.padEnd(size, value || 'a').slice(0, size);
      return random.chance(0.03)
        ? { is: 'array', items: [value, this.word()] }
        : varyText(value, this.word, random);
    }
    if (typeof value === 'number') return random.chance(0.04) ? String(value) : this.number(value);
    if (typeof value === 'boolean') return !value;
    if (value === null) return UNDEFINED;
    if (value.is === 'resolve' || value.is === 'reject')
      return random.pick<Value>([
        { is: 'reject', items: [FAILURE] },
        { is: 'resolve', items: [this.fresh('(reply)')] },
      ]);
    if ('items' in value) return { ...value, items: this.list(value.items, () => this.fresh(`${place}[]`)) };
    if (value.is === 'spy') return this.spy(value);
    if (value.is === 'date')
      return {
        ...value,
        text: String(Number(value.text) + random.pick([1, -1, 1000, 86_400_000, Number.NaN])),
      };
    if (value.is === 'bigint')
      return {
        ...value,
        text: String(
          random.pick([0n, BigInt(value.text) + 1n, BigInt(value.text) - 1n, -BigInt(value.text)]),
        ),
      };
    if (value.is === 'buffer' || value.is === 'URL' || value.is === 'URLSearchParams')
      return { ...value, text: varyText(value.text, this.word, random) };
    if (value.is === 'regexp') return { ...value, flags: random.pick(['', 'g', 'i', 'y']) };
    if (!('entries' in value)) return random.pick(this.kinds.values.get(place), FALSY);
    if (value.is === 'object' && random.chance(0.06))
      return random.pick<Value>([
        { ...value, inherits: null },
        { is: 'object', entries: [], inherits: value },
      ]);
    return { ...value, entries: this.entries(value.entries, place) };
  }

  private entries(entries: Entry[], place: string): Entry[] {
    const { random } = this;
    const make = (): Entry => {
      const { settings } = this.words();
      if (settings.length > 0 && random.chance(0.25)) return random.pick(settings);
      const key = this.key(place);
      const sibling = entries.length > 0 && random.chance(0.25) ? random.pick(entries) : undefined;
      return [key, sibling ? sibling[1] : this.fresh(`.${key}`)];
    };
    return [...new Map(random.chance(0.4) ? [...entries, make()] : this.list(entries, make))];
  }

  private list<T>(items: T[], make: () => T): T[] {
    const { random } = this;
    if (items.length === 0) return [make()];
    const at = random.below(items.length);
    const varied = random.oneOf(
      () => [...items, make()],
      () => [...items, make()],
      () => items.toSpliced(at, 0, make()),
      () => items.with(at, make()),
      () => items.toSpliced(at, 1),
      () => items.toSpliced(at, 0, random.pick(items)),
      () =>
        random.pick([items.toReversed(), [...items.slice(at), ...items.slice(0, at)], [...items, ...items]]),
      () => random.pick([[], items.slice(at, at + 1), items.slice(0, at), items.slice(at)]),
    );
    return varied.slice(0, Math.max(LONGEST_LIST, items.length));
  }

  private spy(spy: Spy): Spy {
    const { random } = this;
    const make = (): Reply => {
      const how = random.pick<Reply['how']>([
        'return',
        'return',
        'resolve',
        'reject',
        'throw',
        'answer',
        'fail',
      ]);
      if (how === 'reject' || how === 'throw' || how === 'fail') return { how, value: FAILURE };
      return {
        how,
        value: random.chance(0.6) ? random.pick([true, true, false, ...FALSY]) : this.fresh('(reply)'),
      };
    };
    if (random.chance(0.1)) return { ...spy, meddles: !spy.meddles };
    return { ...spy, replies: this.list(spy.replies, make) };
  }
}
