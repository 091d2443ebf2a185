import type { Range } from './facts.ts';

/** A value, known by how it was computed. Equal keys and offsets mean equal values. */
export interface Value extends Range {
  /** Empty for a number that is known. */
  key: string;
  /** Added to it. */
  offset: number;
  /** A literal, which differs from every other. */
  isConstant?: boolean;
  /** Nothing can change what it holds. */
  isFixed?: boolean;
  isNeverNull?: boolean;
  /** It is taken to have members without a look, as `this` and a name from outside the function are. */
  isAtHand?: boolean;
  /** Of a tuple, or of a variant such as `Some`. */
  parts?: Value[];
  variant?: string;
  /** Java's `long`. */
  isWide?: boolean;
  /** Of a text that was joined. */
  pieces?: Value[];
  /** Of a Go slice, whose length nothing can change. */
  itemType?: string;
}

const WHOLE_TYPE: RegExp = /^(int\d*|long|short|[iu](\d+|size))$/;
const FLOAT_TYPE: RegExp = /^(float\d*|double|f\d+)$/;
const FIXED_TYPE: RegExp = /^(uint\d*|byte|rune|char|bool|boolean|string|&('\w+ )?str)$/;

export function constant(key: string): Value {
  return { key, offset: 0, isConstant: true, isFixed: true };
}

export function number(offset: number, isWhole = true): Value {
  return { key: '', offset, isConstant: true, isFixed: true, isWhole };
}

export const TRUE: Value = constant('true');
export const FALSE: Value = constant('false');
export const NULL: Value = { key: 'null', offset: 0, isConstant: true };
export const NOTHING: Value = { key: 'undefined', offset: 0, isConstant: true };
export const EMPTY: Value = constant('""');

export function boolean(truth: boolean): Value {
  return truth ? TRUE : FALSE;
}

export function keyOf({ key, offset, isWhole }: Value): string {
  if (key === '') return isWhole ? String(offset) : `${Object.is(offset, -0) ? '-0' : offset}f`;
  return offset === 0 ? key : `${key}+${offset}`;
}

export function numberFrom(text: string): Value {
  const digits = text.replaceAll('_', '');
  const value = Number(digits);
  const isWhole = /^(0[xob].*|\d+)$/i.test(digits);
  // A suffix, an octal's zero or too many digits: it is known only by its spelling.
  if (!Number.isFinite(value) || /^0\d/.test(digits) || Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return { key: `number ${digits}`, offset: 0, isFixed: true };
  return number(value, isWhole);
}

/** What a declared type says of a value. */
export function traitsOf(type: string | undefined = ''): Partial<Value> {
  if (type === 'long') return { isFixed: true, isWhole: true, isWide: true };
  if (WHOLE_TYPE.test(type)) return { isFixed: true, isWhole: true, ...(type[0] === 'u' && { least: 0 }) };
  if (FLOAT_TYPE.test(type)) return { isFixed: true, mayBeNaN: true };
  if (type.startsWith('[]')) return { itemType: type.slice(2) };
  return FIXED_TYPE.test(type) ? { isFixed: true } : {};
}

/** A whole number that is stored as a fraction divides as one, and one stored as a `long` overflows later. */
export function storedAs(type: string | undefined, value: Value): Value {
  if (type === 'long' && value.isWhole && !value.isWide)
    return { key: `long ${keyOf(value)}`, offset: 0, ...traitsOf(type) };
  if (!FLOAT_TYPE.test(type ?? '') || !value.isWhole) return value;
  return value.key === '' ? number(value.offset, false) : { key: `float ${keyOf(value)}`, offset: 0 };
}

/** Code that builds with either of Go's two buffers uses only what they do alike. */
export function plainType(type: string): string {
  return type.replace(/\s/g, '').replace('bytes.Buffer', 'strings.Builder');
}

/** The value that a Go type starts with, where that is a literal. */
export function zeroOf(type: string): Value | undefined {
  if (WHOLE_TYPE.test(type) || FLOAT_TYPE.test(type)) return storedAs(type, number(0));
  if (type === 'error' || type.startsWith('*')) return NULL;
  if (type === 'string') return EMPTY;
  return type === 'bool' ? FALSE : undefined;
}
