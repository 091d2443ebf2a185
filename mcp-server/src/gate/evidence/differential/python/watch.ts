import type { Node } from 'web-tree-sitter';
import { withTree } from '../../../../analysis/parsing/parser.ts';
import { PACKAGE } from './program.ts';

function mustComeFirst(node: Node, at: number): boolean {
  const isDocstring =
    at === 0 && node.type === 'expression_statement' && /string$/.test(node.firstChild?.type ?? '');
  return isDocstring || node.type === 'future_import_statement';
}

/**
 * The text with one line more, above all that can run, which starts the recorder. Unlike a variable
 * or a plugin, that holds under any runner and whatever the command does to the environment.
 */
export async function watched(path: string, text: string, folder: string): Promise<string> {
  const start = await withTree('python', path, text, ({ root }) => {
    const statements = root.namedChildren.filter(({ type }) => type !== 'comment');
    return statements.find((node, at) => !mustComeFirst(node, at))?.startIndex;
  });
  const hex = Buffer.from(folder).toString('hex');
  const findable = `__import__("sys").path.append(bytes.fromhex("${hex}").decode())`;
  const recorder = `__import__("importlib").import_module("${PACKAGE}.record.recorder")`;
  const line = `${findable}; ${recorder}.watch(globals())\n`;
  return start === undefined ? `${text}\n${line}` : text.slice(0, start) + line + text.slice(start);
}
