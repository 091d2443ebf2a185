import { assignedIn, binaryOf, callOf } from '../../constructs.ts';
import { field, type Syntax } from '../../syntax.ts';
import { isCertain, lengthOf } from '../operators.ts';
import { keyOf, number, traitsOf, type Value } from '../values.ts';
import type { Walk } from '../walk.ts';

/** `whole[start:end]`. */
export function slice(walk: Walk, whole: Value, start?: Value, end?: Value): Value {
  const inputs = [whole, start ?? number(0), end ?? lengthOf(walk, whole)];
  const { itemType, isFixed } = whole;
  const value = itemType || isFixed ? walk.computed('slice', inputs) : walk.read('slice', inputs);
  walk.risks.set(value.key, () => false);
  return { ...value, itemType, isFixed };
}

/** Not nil, and with any room to grow. */
export function emptySlice(walk: Walk, itemType: string): Value {
  return { ...walk.make(`no ${itemType}`, []), itemType };
}

/** Whether the arguments of `make` ask for no items, and for room that cannot be negative. */
export function asksForNone(walk: Walk, [, length, room]: Value[]): boolean {
  return !!length && keyOf(length) === '0' && (!room || isCertain(walk, room, '>=', number(0)));
}

export function itemOf(walk: Walk, holder: Value, indexes: Value[]): Value {
  return { ...walk.read('item', [holder, ...indexes]), ...traitsOf(holder.itemType) };
}

/** The type of the items of the slice that a call gives, where its name tells. */
export function itemTypeOf(name: string, args: Syntax[], values: Value[]): string | undefined {
  if (/^strings\.(Split|Fields)/.test(name)) return 'string';
  if (name === 'append') return values[0]?.itemType;
  return name === 'make' ? traitsOf(args[0]?.text).itemType : undefined;
}

/** For `i := 0; i < len(items); i++`, where the body sets neither: it is a range over a slice. */
export function countedSlice(
  walk: Walk,
  head: Syntax,
  body: Syntax,
): { index: string; items: Syntax } | undefined {
  const [start, condition, update] = ['initializer', 'condition', 'update'].map((role) => field(head, role));
  const index = /^(\w+)\s*:=\s*0$/.exec(start?.text ?? '')?.[1];
  const { left, operator, right } = (condition && binaryOf(condition)) ?? {};
  const length = right && callOf(right);
  const items = length?.callee.text === 'len' ? length.args[0] : undefined;
  const isCounting = left?.text === index && operator === '<' && update?.text === `${index}++`;
  if (!index || !items || !isCounting || !walk.variable(items.text)?.value.itemType) return undefined;
  const isTouched = (name: string): boolean =>
    assignedIn(body).includes(name) ||
    walk.frame.volatile.has(name) ||
    new RegExp(`&\\(*${name}\\b(?![[.])`).test(body.text);
  return [index, items.text].some(isTouched) ? undefined : { index, items };
}
