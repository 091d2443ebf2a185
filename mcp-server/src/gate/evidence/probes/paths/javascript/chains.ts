import { partsOf, type Syntax } from '../../syntax.ts';
import { isAbsent } from '../operators.ts';
import type { Value } from '../values.ts';
import { Jump, type Walk } from '../walk.ts';

const LINK: RegExp = /^(member|subscript|call|non_null)_expression$/;

export function isMark({ text }: Syntax): boolean {
  return text === '?.';
}

/** Whether a `?.` in this link, or in one before it, can cut it short. */
export function isOptional(node: Syntax | undefined): boolean {
  return !!node && LINK.test(node.type) && (node.children.some(isMark) || isOptional(partsOf(node)[0]));
}

function isContinued(node: Syntax): boolean {
  const { parent } = node;
  if (!parent || !LINK.test(parent.type) || parent.children[0] !== node) return false;
  return parent.type !== 'non_null_expression' || isContinued(parent);
}

export function endsOptionalChain(node: Syntax): boolean {
  return isOptional(node) && !isContinued(node);
}

/** Leaves the chain, if this link has a `?.` and what stands before that is absent. */
export function passLink(walk: Walk, link: Syntax, before: () => Value): void {
  if (link.children.some(isMark) && isAbsent(walk, before())) throw new Jump('short');
}
