import type { Node } from 'web-tree-sitter';

/** What a node counts as: other nodes and words in its place, and nothing for an empty list. */
export type Rewrite = (node: Node, file: DialectFile) => (Node | string)[] | undefined;

export interface DialectFile {
  text: string;
  /** TypeScript drops an import whose names are never used as values. */
  elidesImports: boolean;
}

/** What does not matter in one language, beyond comments and white space. */
export interface Dialect {
  /** By type of node. A rule that gives `undefined` leaves the node as it is. */
  rewrites: Record<string, Rewrite>;
  /** Comments that a compiler, a bundler or a test runner obeys. */
  directive?: RegExp;
  /** Whether a declaration means the same wherever it stands among its siblings. */
  isMovable?(node: Node): boolean;
}

export const nothing: Rewrite = () => [];

export function code(node: Node | null | undefined): Node[] {
  return node?.namedChildren.filter(({ isExtra }) => !isExtra) ?? [];
}

export function has(node: Node, word: string): boolean {
  return node.children.some(({ type }) => type === word);
}

export function forEach(types: string, rewrite: Rewrite): Record<string, Rewrite> {
  return Object.fromEntries(types.split(/\s+/).map((type) => [type, rewrite]));
}

/** The tree already says what binds to what. */
export const unwrapped: Rewrite = (node) => (code(node).length === 1 ? code(node) : undefined);

export function isTrailingComma(comma: Node): boolean {
  let next = comma.nextSibling;
  while (next?.isExtra) next = next.nextSibling;
  return !next || /^[)\]}>]$/.test(next.type);
}

/** A semicolon that only ends a statement. Those of a `for` say which part is which. */
export const terminator: Rewrite = ({ parent }) =>
  /^for_(statement|clause)$/.test(parent?.type ?? '') ? undefined : [];

/** Braces around the one statement of a branch or a loop. */
export const bracedStatement: Rewrite = (node) => {
  const [only, ...rest] = code(node);
  const isBody = /^(if|for|for_in|enhanced_for|while|do)_statement$|^else_clause$/.test(
    node.parent?.type ?? '',
  );
  return isBody && only && rest.length === 0 && !only.type.endsWith('declaration') ? [only] : undefined;
};

/** A string's content, whichever quotes it needed escaped. */
export function unquoted(content: string): string {
  return content.replace(/\\(.)/gs, (whole, letter) => (letter === '"' || letter === "'" ? letter : whole));
}
