import type { Node } from 'web-tree-sitter';
import type { Language } from '../../../analysis/languages/languages.ts';
import { withTree } from '../../../analysis/parsing/parser.ts';
import { isFunction } from '../changes/outline.ts';

const ERASED: RegExp =
  /^((type|type_predicate|asserts)_annotation|type_(arguments|parameters)|accessibility_modifier|(interface|type_alias)_declaration)$/;
const ONLY_WRAPS: RegExp = /^(parenthesized_expression|(as|satisfies|non_null)_expression|literal_element)$/;
const INTERPOLATES: RegExp = /^(template_substitution|interpolation)$/;
const NUMBER: RegExp = /^(number|integer|float|\w*(int|integer|float|floating_point)_literal)$/;

/** A node that outlives its tree. It holds no comments, and no types that a compiler erases. */
export interface Syntax {
  type: string;
  /** Its role in its parent. */
  field?: string;
  isNamed: boolean;
  isFunction: boolean;
  literal?: 'number' | 'string';
  text: string;
  start: number;
  end: number;
  line: number;
  parent?: Syntax;
  children: Syntax[];
}

/** TypeScript that leaves nothing in the running code. */
function isTypeAlone(node: Node): boolean {
  if (!/^(im|ex)port_statement$/.test(node.type)) return ERASED.test(node.type);
  return node.children.some(({ type }) => type === 'type' || ERASED.test(type));
}

function copyOf(node: Node, source: string, language: Language, parent?: Syntax, field?: string): Syntax {
  const { type, isNamed, startIndex: start, endIndex: end } = node;
  const isString =
    isNamed &&
    language.strings.includes(type) &&
    !node.namedChildren.some((part) => INTERPOLATES.test(part.type));
  const copy: Syntax = {
    type,
    field,
    isNamed,
    isFunction: isFunction(node, language),
    literal: isString ? 'string' : isNamed && NUMBER.test(type) ? 'number' : undefined,
    text: source.slice(start, end),
    start,
    end,
    line: node.startPosition.row + 1,
    parent,
    children: [],
  };
  if (isString || type === 'string_content') return copy;
  const isErased = (child: Node): boolean =>
    child.isExtra ||
    language.comments.includes(child.type) ||
    child.type === 'visibility_modifier' ||
    (!child.isNamed && child.type.trim() === '') ||
    (/^t/.test(language.grammar) && isTypeAlone(child));
  for (const [at, child] of node.children.entries())
    if (!isErased(child))
      copy.children.push(copyOf(child, source, language, copy, node.fieldNameForChild(at) ?? undefined));
  return copy;
}

export function readSyntax(path: string, language: Language, text: string): Promise<Syntax | undefined> {
  return withTree(language.grammar, path, text, ({ root }) => copyOf(root, text, language));
}

/** The first child with one of these roles, tried in order. */
export function field(node: Syntax | undefined, ...names: string[]): Syntax | undefined {
  return names.flatMap((name) => fields(node, name))[0];
}

export function fields(node: Syntax | undefined, name: string): Syntax[] {
  return node?.children.filter((child) => child.field === name && child.text !== ',') ?? [];
}

export function partsOf(node: Syntax | undefined): Syntax[] {
  return node?.children.filter(({ isNamed }) => isNamed) ?? [];
}

/** A node and all below it, in the order of the text, but for what lies inside those that `enters` refuses. */
export function within(node: Syntax, enters?: (inner: Syntax) => boolean, found: Syntax[] = []): Syntax[] {
  found.push(node);
  for (const child of node.children)
    if (enters?.(child) ?? true) within(child, enters, found);
    else found.push(child);
  return found;
}

export function rootOf(node: Syntax): Syntax {
  return node.parent ? rootOf(node.parent) : node;
}

export function leavesOf(node: Syntax): Syntax[] {
  return within(node).filter(({ children }) => children.length === 0);
}

/** Its tree as one text, whatever its layout. */
export function shapeOf(node: Syntax, spell: (leaf: Syntax) => string = ({ text }) => text): string {
  if (node.children.length === 0) return spell(node);
  return `(${node.children.map((child) => shapeOf(child, spell)).join(' ')})`;
}

export function bare(node: Syntax): Syntax {
  const [inner] = ONLY_WRAPS.test(node.type) ? partsOf(node) : [];
  return inner ? bare(inner) : node;
}

/** A piece of code, short enough for a message. */
export function quoted(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return `\`${line.length > 60 ? `${line.slice(0, 59)}…` : line}\``;
}
