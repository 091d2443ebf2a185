import { callOf, MEMBER, targetOf } from '../../constructs.ts';
import { partsOf, type Syntax, within } from '../../syntax.ts';
import type { Value } from '../values.ts';
import type { Walk } from '../walk.ts';

function isFieldOf(node: Syntax | undefined, name: string): boolean {
  const [holder] = node && MEMBER.test(node.type) ? partsOf(node) : [];
  return holder !== undefined && (holder.text === name || isFieldOf(holder, name));
}

/**
 * Go copies a struct into a variable, so what `scope` stores in that never reaches the original.
 * With `byMethods`, a method that is called on it counts as a store.
 */
export function heldIn(walk: Walk, name: string, value: Value, scope: Syntax, byMethods = false): Value {
  const changesIt = (node: Syntax): boolean => {
    const target = targetOf(node);
    const places = target?.type === 'expression_list' ? partsOf(target) : [target];
    return [...places, byMethods ? callOf(node)?.callee : undefined].some((place) => isFieldOf(place, name));
  };
  const isCopy = walk.language === 'go' && !value.isFixed && within(scope).some(changesIt);
  return isCopy ? { ...walk.make('copy', [value]), isNeverNull: false } : value;
}
