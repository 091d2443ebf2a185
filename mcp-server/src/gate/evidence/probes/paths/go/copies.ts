import { callOf, MEMBER, parametersOf, targetOf } from '../../constructs.ts';
import { field, partsOf, type Syntax, within } from '../../syntax.ts';
import { pointedAt } from '../opaque.ts';
import type { Value } from '../values.ts';
import type { Walk } from '../walk.ts';

/** Types whose copy does as well as the original. */
export const SHARED_TYPE: RegExp =
  /^(\*|map\[|(io|time|reflect|context|hash)\.|fmt\.State|http\.ResponseWriter)/;

function isFieldOf(node: Syntax | undefined, name: string): boolean {
  const [holder] = node && MEMBER.test(node.type) ? partsOf(node) : [];
  return holder !== undefined && (holder.text === name || isFieldOf(holder, name));
}

/**
 * Go copies a struct into a variable, so what `scope` stores in that never reaches the original.
 * With `byMethods`, any method that is called on it counts as a store, and else one whose result is not used.
 */
export function heldIn(walk: Walk, name: string, value: Value, scope: Syntax, byMethods = false): Value {
  const changesIt = (node: Syntax): boolean => {
    const target = targetOf(node);
    const places = target?.type === 'expression_list' ? partsOf(target) : [target];
    const mayStore = byMethods || node.parent?.type === 'expression_statement';
    return [...places, mayStore ? callOf(node)?.callee : undefined].some((place) => isFieldOf(place, name));
  };
  const isCopy = walk.language === 'go' && !value.isFixed && within(scope).some(changesIt);
  return isCopy ? { ...walk.make('copy', [value]), isNeverNull: false } : value;
}

/** `&a` stands for `a` itself in a function that uses that parameter only before a dot. */
export function lentTo(walk: Walk, definition: Syntax, arg: Syntax, at: number): Value | undefined {
  const pointed = walk.language === 'go' && pointedAt(arg);
  const name = parametersOf(field(definition, 'parameters'))[at]?.name;
  if (!pointed || !name || walk.frame.volatile.has(pointed)) return undefined;
  const uses = within(definition).filter(
    (node) => node !== name && node.type === 'identifier' && node.text === name.text,
  );
  const isOnlySelected = uses.every(({ parent }) => parent?.type === 'selector_expression');
  return isOnlySelected ? walk.variable(pointed)?.value : undefined;
}
