import { compares, equals, isCertain, lengthOf } from './operators.ts';
import { boolean, number, type Value } from './values.ts';
import type { Walk } from './walk.ts';

const LENGTH: RegExp = /^(len|\.(len|length|size))$/;
const POSITION: RegExp = /^\.(lastI|i)ndexOf$/;
const EXTREME: RegExp = /(?:^|::|\.)(min|max)$/;

export function position(found: Value): Value {
  return { ...found, isWhole: true, isFixed: true, least: -1 };
}

/** A call that changes nothing. Some say what other code says too, in any language. */
export function reading(walk: Walk, name: string, inputs: Value[]): Value {
  const [first, second, third] = inputs;
  if (first && !second && LENGTH.test(name)) return lengthOf(walk, first);
  if (first && /^\.(is_empty|isEmpty)$/.test(name))
    return boolean(compares(walk, lengthOf(walk, first), '==', number(0)));
  if (first && name === '.equals' && second?.isConstant)
    return boolean(equals(walk, first, second, 'equals'));
  const extreme = EXTREME.exec(name)?.[1];
  if (extreme && first?.isWhole && second?.isWhole && !third) {
    const relation = extreme === 'min' ? '<=' : '>=';
    // Of two that may be equal, it takes the one that the path has already favoured.
    return !isCertain(walk, second, relation, first) && compares(walk, first, relation, second)
      ? first
      : second;
  }
  const value = walk.read(name, inputs);
  return POSITION.test(name) ? position(value) : value;
}
