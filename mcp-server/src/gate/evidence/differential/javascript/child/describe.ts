import { types } from 'node:util';
import { isCrash } from './crashes.ts';
import { sourceOf } from './source-text.ts';
import { ABSENT } from './test-source.ts';

const DEEPEST = 12;
const MOST_ITEMS = 2000;

export function spellKey(key: string | symbol): string {
  if (typeof key === 'symbol') return `[${String(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}

export function spellPrimitive(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
}

function flagsOf({ enumerable, writable, configurable }: PropertyDescriptor): string {
  if (enumerable && writable !== false && configurable) return '';
  return `(${[!enumerable && 'hidden', writable === false && 'read-only', !configurable && 'fixed'].filter(Boolean).join(' ')}) `;
}

function classNames(value: object, renamed: Set<string>): string[] {
  const names: string[] = [];
  for (let at = Object.getPrototypeOf(value); at && at !== Object.prototype; at = Object.getPrototypeOf(at))
    names.push(String(Object.getOwnPropertyDescriptor(at, 'constructor')?.value?.name ?? 'object'));
  return names.map((name) => (renamed.has(name) ? 'object' : name));
}

type Inner = (part: unknown) => string;

function propertiesOf(owner: object, inner: Inner, skips: (key: string | symbol) => boolean): string[] {
  return Reflect.ownKeys(owner)
    .filter((key) => !skips(key))
    .slice(0, MOST_ITEMS)
    .map((key) => {
      const held = Object.getOwnPropertyDescriptor(owner, key) ?? {};
      return `${flagsOf(held)}${spellKey(key)}: ${'value' in held ? inner(held.value) : 'accessor'}`;
    });
}

function arrayContents(value: unknown[], inner: Inner): string {
  if (value.length > MOST_ITEMS) return `Array(${value.length})`;
  const items = Array.from(value, (item, at) => (at in value ? inner(item) : '<hole>'));
  const extra =
    Object.keys(value).length === value.length
      ? []
      : propertiesOf(value, inner, (key) => /^(\d+|length)$/.test(String(key)));
  return `${Object.isFrozen(value) ? 'frozen ' : ''}[${[...items, ...extra].join(', ')}]`;
}

/** Names that a caller has no use for. */
export interface Internals {
  members: Set<string>;
  classes: Set<string>;
}

/** Puts into words all that a caller could see of the values of one run, and which of them are one object. */
export class Describer {
  /** What the caller passed in, by what it is called. */
  readonly given = new Map<object, string>();
  private readonly numbers = new Map<object, number>();
  private within = new Set<object>();

  constructor(private readonly internals: Internals) {}

  isPrivate(key: string | symbol): boolean {
    return typeof key === 'string' && (/^_./.test(key) || this.internals.members.has(key));
  }

  /** With `open`, what was passed in is spelt out rather than named. */
  describe(value: unknown, open: boolean = false): string {
    this.within = new Set();
    try {
      return this.any(value, 0, open);
    } catch {
      return 'something unreadable';
    }
  }

  private any(value: unknown, depth: number, open: boolean): string {
    if (typeof value !== 'function' && (typeof value !== 'object' || value === null))
      return spellPrimitive(value);
    if (value === ABSENT) return '<a value of the tests>';
    if (value === globalThis) return 'undefined';
    const name = this.given.get(value);
    if (name && (!open || this.within.has(value) || typeof value === 'function')) return name;
    const number = this.numbers.get(value);
    if (this.within.has(value)) return typeof value === 'function' ? 'function' : `<object ${number}>`;
    if (depth > DEEPEST) return '…';
    this.within.add(value);
    const shareable = name || typeof value === 'function' || types.isRegExp(value) || Object.isFrozen(value);
    if (!number && !shareable) this.numbers.set(value, this.numbers.size + 1);
    const text = this.contents(value, (part) => this.any(part, depth + 1, open));
    if (shareable && typeof value !== 'function' && !name) this.within.delete(value);
    return number && !open ? `<object ${number}, again> ${text}` : text;
  }

  private contents(value: object, inner: Inner): string {
    if (typeof value === 'function') return this.functionContents(value, inner);
    if (Array.isArray(value)) return arrayContents(value, inner);
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) return `{${propertiesOf(value, inner, () => false).join(', ')}}`;
    if (prototype === null) return `(no prototype) {${propertiesOf(value, inner, () => false).join(', ')}}`;
    if (isCrash(value)) return `${value.name} (from the engine)`;
    if (types.isDate(value)) return `Date(${value.getTime()})`;
    if (types.isRegExp(value)) return String(value);
    if (types.isPromise(value)) return 'a promise';
    if (types.isMap(value))
      return `Map {${[...value].map(([key, item]) => `${inner(key)} => ${inner(item)}`).join(', ')}}`;
    if (types.isSet(value)) return `Set {${[...value].map(inner).join(', ')}}`;
    return this.instanceContents(value, inner);
  }

  private functionContents(value: CallableFunction, inner: Inner): string {
    const source = sourceOf(value);
    if (source.startsWith('class')) return 'class';
    if (source.endsWith('[native code] }') && value.name in globalThis) return value.name;
    const own = propertiesOf(
      value,
      inner,
      (key) => /^(length|name|prototype|arguments|caller)$/.test(String(key)) || this.isPrivate(key),
    );
    const { prototype } = value;
    if (prototype && Reflect.ownKeys(prototype).length > 1) {
      const names = classNames(prototype, this.internals.classes);
      const members = propertiesOf(prototype, inner, (key) => this.isPrivate(key));
      own.push(`prototype: ${names.join(' ')} {${members.join(', ')}}`);
    }
    return own.length > 0 ? `function {${own.join(', ')}}` : 'function';
  }

  private instanceContents(value: object, inner: Inner): string {
    const names = classNames(value, this.internals.classes);
    const [name] = names;
    if (value instanceof URL || value instanceof URLSearchParams) return `${name}(${value})`;
    if (types.isBoxedPrimitive(value)) return `${name}(${inner(value.valueOf())})`;
    if (types.isAnyArrayBuffer(value)) return `${name} of ${inner(new Uint8Array(value))}`;
    if (types.isTypedArray(value)) return `${name} [${value.subarray(0, MOST_ITEMS).join(', ')}]`;
    // The order of an instance's fields is its constructor's business.
    const fields = propertiesOf(
      value,
      inner,
      (key) => key === 'stack' || this.isPrivate(key) || /^Symbol\(k[A-Z]/.test(String(key)),
    );
    if (!(value instanceof Error)) return `${name} {${fields.sort().join(', ')}}`;
    const rest = fields.filter((field) => !field.startsWith('(hidden) message:'));
    if (!Object.hasOwn(value, 'stack')) rest.push('no stack');
    const kinds = names.filter((each, at) => at === 0 || each !== 'Error');
    return `${kinds.join(' < ')}(${inner(value.message)})${rest.length > 0 ? ` {${rest.join(', ')}}` : ''}`;
  }
}
