import type { TreeCursor } from 'web-tree-sitter';
import { languageOf } from '../../../../analysis/languages/languages.ts';
import { withTree } from '../../../../analysis/parsing/parser.ts';
import type { ChangedFile } from '../../../proposal.ts';

/** A node as plain data, so that the trees of several files can be held side by side. */
export interface Syntax {
  type: string;
  /** Its role in its parent. */
  field?: string;
  named: boolean;
  text: string;
  start: number;
  end: number;
  line: number;
  /** Without comments. */
  children: Syntax[];
  parent?: Syntax;
}

export interface Source {
  path: string;
  text: string;
  grammar: string;
  root: Syntax;
  comments: Syntax[];
  partial: boolean;
}

export type When = 'old' | 'new';

const RUST_MACRO: RegExp = /\b(?:debug_|prop_)?assert\w*!(?=\()|\b(?:panic|unreachable)!(?=\()|\bvec!(?=\[)/g;
const parsed: WeakMap<ChangedFile, Partial<Record<When, Promise<Source | undefined>>>> = new WeakMap();

function copy(cursor: TreeCursor, text: string, comments: Syntax[], parent?: Syntax): Syntax {
  const [start, end] = [cursor.startIndex, cursor.endIndex];
  const type = cursor.nodeType;
  const node: Syntax = {
    type,
    field: cursor.currentFieldName ?? undefined,
    named: cursor.nodeIsNamed,
    // A Rust macro keeps the name under which it was parsed as a call.
    text: type === 'identifier' ? text.slice(start, end).replace('!', '_') : text.slice(start, end),
    start,
    end,
    line: cursor.startPosition.row + 1,
    children: [],
    parent,
  };
  if (node.type.endsWith('comment') || !cursor.gotoFirstChild()) return node;
  do {
    const child = copy(cursor, text, comments, node);
    (child.type.endsWith('comment') ? comments : node.children).push(child);
  } while (cursor.gotoNextSibling());
  cursor.gotoParent();
  return node;
}

function parse(grammar: string, path: string, text: string, spelled: string): Promise<Source | undefined> {
  return withTree(grammar, path, spelled, ({ root }) => {
    const [cursor, comments] = [root.walk(), [] as Syntax[]];
    const source = { path, text, grammar, root: copy(cursor, text, comments), comments };
    cursor.delete();
    return { ...source, partial: root.hasError };
  });
}

/** Rust's grammar leaves a macro's arguments unparsed. Spelled as calls of the same length, assertions get a tree. */
function withMacrosAsCalls(text: string): string {
  return text.replace(RUST_MACRO, (name) => (name === 'vec!' ? '    ' : name.replace('!', '_')));
}

export async function readSource(path: string, text: string | undefined): Promise<Source | undefined> {
  const grammar = languageOf(path)?.grammar;
  if (!grammar || text === undefined) return undefined;
  const asCalls = grammar === 'rust' ? await parse(grammar, path, text, withMacrosAsCalls(text)) : undefined;
  return asCalls && !asCalls.partial ? asCalls : parse(grammar, path, text, text);
}

/** One side of a changed file, parsed once for all guards. */
export function sourceOf(file: ChangedFile, when: When): Promise<Source | undefined> {
  const sides = parsed.get(file) ?? {};
  parsed.set(file, sides);
  sides[when] ??= readSource(file.path, when === 'old' ? file.oldText : file.newText);
  return sides[when];
}

export async function sourcesOf(files: ChangedFile[], when: When): Promise<Source[]> {
  const sources: Source[] = [];
  for (const file of files) {
    const source = await sourceOf(file, when);
    if (source) sources.push(source);
  }
  return sources;
}

export function field(node: Syntax | undefined, ...names: string[]): Syntax | undefined {
  return node?.children.find((child) => child.field !== undefined && names.includes(child.field));
}

export function parts(node: Syntax | undefined): Syntax[] {
  return node?.children.filter(({ named }) => named) ?? [];
}

/** The node and all below it, in the order of the text. */
export function descendants(node: Syntax, found: Syntax[] = []): Syntax[] {
  found.push(node);
  for (const child of node.children) descendants(child, found);
  return found;
}

export function ancestors(node: Syntax): Syntax[] {
  const found: Syntax[] = [];
  for (let above = node.parent; above; above = above.parent) found.push(above);
  return found;
}

export function squeezed(text: string): string {
  return text.replace(/\s+/g, '');
}
