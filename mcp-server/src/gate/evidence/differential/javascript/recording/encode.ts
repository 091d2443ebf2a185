import { types } from 'node:util';
import { type Entry, numberValue, type Reference, UNDEFINED, type Value } from '../program.ts';

const MOST_PARTS = 1500;
const LONGEST_TEXT = 20_000;

const spyIds = new WeakMap<object, number>();
let spies = 0;

export type Origins = WeakMap<object, Reference>;

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

export function isNative(callee: object): boolean {
  const source = Function.prototype.toString.call(callee);
  return source.endsWith('{ [native code] }') && !source.startsWith('function ()');
}

/** In any realm. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null || Array.isArray(value);
}

function encodePrimitive(value: unknown): Value {
  if (value === undefined) return UNDEFINED;
  if (typeof value === 'number') return numberValue(value);
  if (typeof value === 'bigint') return { is: 'bigint', text: String(value) };
  if (typeof value === 'symbol') return { is: 'symbol', text: value.description ?? '' };
  if (typeof value === 'string' && value.length > LONGEST_TEXT) throw new RangeError('too long');
  return value as Value;
}

function encodeFunction(value: { name: string }): Value {
  if (isNative(value) && value.name in globalThis) return { is: 'global', text: value.name };
  const mocked = Object(value).getMockImplementation?.() ?? value;
  if (!spyIds.has(value)) spyIds.set(value, spies++);
  return { is: 'spy', id: spyIds.get(value), source: Function.prototype.toString.call(mocked), replies: [] };
}

/** Arguments as they are now. No getter is run. Throws where they are too large. */
export function encodeAll(values: unknown[], origins: Origins): Value[] {
  let parts = 0;
  const met = new Map<object, { id?: number }>();
  const entriesOf = (value: object, keys: string[] = Object.keys(value)): Entry[] =>
    keys.map((key) => [key, encode(Object.getOwnPropertyDescriptor(value, key)?.value)]);

  function encodeObject(value: object): Value {
    const prototype = Object.getPrototypeOf(value);
    const entries = entriesOf(value);
    if (prototype === null) return { is: 'object', entries, inherits: null };
    if (isPlain(value)) return { is: 'object', entries };
    const methods = Object.getOwnPropertyNames(prototype).filter((key) => key !== 'constructor');
    return { is: 'object', entries, inherits: { is: 'object', entries: entriesOf(prototype, methods) } };
  }

  function encode(value: unknown): Value {
    if (++parts > MOST_PARTS) throw new RangeError('too large');
    if (!isObject(value)) return encodePrimitive(value);
    const origin = origins.get(value);
    if (typeof value === 'function') return origin ?? encodeFunction(value);
    if (!isPlain(value)) return encodeOnce(value, origin);
    const mark = met.get(value);
    if (mark) {
      mark.id ??= parts;
      return { is: 'again', id: mark.id };
    }
    const own = {};
    met.set(value, own);
    return Object.assign(encodeOnce(value, origin) as Value & object, own);
  }

  function encodeOnce(value: object, origin?: Reference): Value {
    if (Array.isArray(value)) {
      if (value.length > MOST_PARTS) throw new RangeError('too large');
      return {
        is: 'array',
        items: Array.from(value, (item, at) => (at in value ? encode(item) : { is: 'hole' })),
      };
    }
    if (types.isDate(value)) return { is: 'date', text: String(value.getTime()) };
    if (types.isRegExp(value)) return { is: 'regexp', text: value.source, flags: value.flags };
    if (origin && !isPlain(value)) return origin;
    if (types.isMap(value)) return { is: 'map', items: [...value].map(encode) };
    if (types.isSet(value)) return { is: 'set', items: [...value].map(encode) };
    // What these will give cannot be known without using them up.
    if (types.isPromise(value)) return { is: 'resolve', items: [1] };
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (/^Generator$| Iterator$/.test(tag)) return { is: 'iterator', items: [1, 2, 3] };
    if (tag === 'URL' || tag === 'URLSearchParams') return { is: tag, text: String(value) };
    if (types.isTypedArray(value) && !Buffer.isBuffer(value))
      return { is: 'typed', name: tag, items: Array.from(value as Iterable<unknown>, encode) };
    if (types.isUint8Array(value) && value.length < LONGEST_TEXT)
      return { is: 'buffer', text: Buffer.from(value).toString('latin1') };
    if (!types.isNativeError(value)) return encodeObject(value);
    return { is: 'error', name: value.name, text: String(value.message), entries: entriesOf(value) };
  }

  return values.map(encode);
}
