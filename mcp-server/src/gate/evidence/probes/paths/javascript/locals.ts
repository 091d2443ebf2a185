import { ITERATES } from '../../../callbacks.ts';
import { assignedIn, callOf, functionOf } from '../../constructs.ts';
import { field, leavesOf, type Syntax, within } from '../../syntax.ts';
import { capture } from '../opaque.ts';
import type { Walk } from '../walk.ts';

/** Whether a node is a function that is handed to a method such as `map`. */
export function isCallback({ parent }: Syntax): boolean {
  const call = parent?.type === 'arguments' && parent.parent ? callOf(parent.parent) : undefined;
  return call?.receiver !== undefined && ITERATES.test(call.name);
}

/** The arrow function of `const name = () => …`, if it is only ever called and sets no variable. */
function onlyCalled(declarator: Syntax): Syntax | undefined {
  const [name, value] = [field(declarator, 'name'), field(declarator, 'value')];
  if (value?.type !== 'arrow_function' || declarator.parent?.children[0]?.text !== 'const') return undefined;
  const uses = leavesOf(functionOf(declarator)).filter(
    (leaf) => leaf !== name && leaf.text === name?.text && leaf.type !== 'property_identifier',
  );
  const isCalled = (use: Syntax): boolean =>
    use.start > declarator.end && (use.field === 'function' || isCallback(use));
  return uses.every(isCalled) && assignedIn(value).length === 0 ? value : undefined;
}

export function hasLocals(definition: Syntax): boolean {
  return within(definition).some(onlyCalled);
}

/** Declares such a function without making it, so that it equals its body written out, or a function elsewhere. */
export function declareLocal(walk: Walk, declarator: Syntax): boolean {
  const definition = walk.ground.followsLocals ? onlyCalled(declarator) : undefined;
  if (!definition) return false;
  capture(walk, definition);
  const { scopes, volatile, own } = walk.frame;
  const local = { definition, scopes: [...scopes], volatile, own };
  scopes.at(-1)?.set(field(declarator, 'name')?.text ?? '', { value: walk.term('local'), local });
  return true;
}
