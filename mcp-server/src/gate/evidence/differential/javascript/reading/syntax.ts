import type { Node } from 'web-tree-sitter';
import { javascript } from '../../../../../analysis/languages/javascript.ts';

export const FUNCTIONS: string[] = Object.keys(javascript.functions);

export interface Stretch {
  start: number;
  end: number;
}

export function overlaps(node: Node, stretches: Stretch[]): boolean {
  return stretches.some(({ start, end }) => start < node.endIndex && node.startIndex < end);
}

export function partsOf(node: Node | null): Node[] {
  return node?.namedChildren.filter(({ type }) => type !== 'comment' && type !== 'hash_bang_line') ?? [];
}

export function operatorOf(node: Node): string {
  return node.childForFieldName('operator')?.text ?? '';
}

export function isDirective(statement: Node): boolean {
  return statement.type === 'expression_statement' && statement.firstNamedChild?.type === 'string';
}

export function isInFunction(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) if (FUNCTIONS.includes(outer.type)) return true;
  return false;
}

/** `a.b.c` is `a` and `['b', 'c']`. */
export function memberChain(node: Node): { root: Node; path: string[] } {
  const [object, property] = [node.childForFieldName('object'), node.childForFieldName('property')];
  if (node.type !== 'member_expression' || !object || !property) return { root: node, path: [] };
  const { root, path } = memberChain(object);
  return { root, path: [...path, property.text] };
}

/** Whether a `?.` could cut this chain short, which brackets around a part of it would prevent. */
export function isOptionalChain(node: Node | null): boolean {
  if (!node || !/^(member|call|subscript|non_null)_expression$/.test(node.type)) return false;
  return (
    node.children.some(({ type }) => type === 'optional_chain' || type === '?.') ||
    isOptionalChain(node.firstNamedChild)
  );
}
