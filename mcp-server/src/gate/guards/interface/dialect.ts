import type { Node } from 'web-tree-sitter';
import type { Side } from '../../proposal.ts';

export interface Parameter {
  name: string;
  type?: string;
  optional?: boolean;
  /** It takes all further arguments. */
  rest?: boolean;
  /** Callers may give it by name, or must. */
  named?: 'may' | 'must';
}

/** A name that a file offers. A member is `Owner.name`. */
export interface Export {
  name: string;
  line: number;
  parameters?: Parameter[];
  /** Its declared type, or that of its result. */
  type?: string;
  /** It is handed on from a module: one name, all as `*`, or with none the module itself. */
  from?: { module: string; name?: string };
  /** It can be imported, but is not promised. */
  incidental?: boolean;
}

export interface Package {
  /** The files that users import, each under the name by which they do. */
  entries: { label: string; path: string }[];
  resolve?(from: string, module: string): string | undefined;
}

/** What is public in one family of languages. */
export interface Dialect {
  grammars: string[];
  read(root: Node, path: string): Export[];
  /** The published packages that hold these files. */
  locate(side: Side, paths: string[]): Promise<Package>;
  /** What a manifest says of entry points. `undefined` for any other file. */
  entriesIn?(path: string, text: string | undefined): string | undefined;
}

export function field(node: Node | null | undefined, name: string): Node | undefined {
  return node?.childForFieldName(name) ?? undefined;
}

export function exportAt(node: Node, name: string, more: Partial<Export> = {}): Export {
  return { ...more, name, line: node.startPosition.row + 1 };
}

export function membersOf(owner: string, members: Export[]): Export[] {
  return members.map((member) => ({ ...member, name: `${owner}.${member.name}` }));
}

function tokensOf(node: Node): string[] {
  if (node.type.endsWith('comment')) return [];
  if (node.childCount === 0 || node.type === 'string') return [node.text.replaceAll("'", '"')];
  return node.children.flatMap(tokensOf);
}

/** Without layout, comments and separators. */
export function spelling(...nodes: (Node | undefined)[]): string | undefined {
  const tokens = nodes.flatMap((node) => (node ? tokensOf(node) : []));
  return tokens.filter((token) => token !== ',' && token !== ';').join(' ') || undefined;
}
