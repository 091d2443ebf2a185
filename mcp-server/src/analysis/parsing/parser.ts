import type { Node, Query, Tree } from 'web-tree-sitter';
import { isTimeout, isTooDeep, MAX_PARSED_LENGTH, withinTime } from './limits.ts';
import { type Runtime, startRuntime } from './runtime.ts';

export interface ParsedFile {
  /** Only its ending may be relied on where the result is cached by content. */
  path: string;
  /** As `decode` gives it. Nodes' indexes count its UTF-16 units. */
  text: string;
  root: Node;
}

let runtime: Runtime | undefined;

/** A trap or a timeout, after which the parser's memory cannot be trusted. */
export function isParserCrash(error: unknown): boolean {
  return Object(error).name === 'RuntimeError' || isTimeout(error);
}

/**
 * Lends a tree, which must not outlive `read`. `undefined` when the text is too long or too deeply
 * nested, when parsing and reading take too long, or when the parser crashes.
 */
export async function withTree<T>(
  grammar: string,
  path: string,
  text: string,
  read: (file: ParsedFile, compile: (query: string) => Query) => T,
): Promise<T | undefined> {
  if (text.length > MAX_PARSED_LENGTH) return undefined;
  runtime ??= startRuntime();
  const used = runtime;
  const { parser, compile } = await used.grammarFor(grammar);
  if (used !== runtime) return withTree(grammar, path, text, read);
  let tree = null as Tree | null;
  try {
    return withinTime(text.length, (isLate) => {
      tree = parser.parse(text, null, { progressCallback: isLate });
      // Otherwise it would resume this text when given the next.
      if (!tree) parser.reset();
      return !tree || isTooDeep(tree.rootNode)
        ? undefined
        : read({ path, text, root: tree.rootNode }, compile);
    });
  } catch (error) {
    if (tree && !isParserCrash(error)) throw error;
    runtime = undefined;
    return undefined;
  } finally {
    if (runtime === used) tree?.delete();
  }
}
