import type { Node } from 'web-tree-sitter';
import type { Language } from '../../../analysis/languages/languages.ts';
import type { Dialect, DialectFile } from './dialect.ts';
import { dialectOf } from './dialects/dialects.ts';

/** In these, white space can matter, though the tree does not show it. */
const VERBATIM: RegExp =
  /string|heredoc|nowdoc|regex|^(uninterpreted|subshell|delimited_symbol|preproc_(function_)?def)$/;

/** A word of a form. A name has its place in the text. */
export interface Word {
  text: string;
  start?: number;
  /** The same for each use of one variable whose name nothing can see. */
  variable?: object;
}

export interface FormSource extends DialectFile {
  language: Language;
  /** By the start of each use. */
  variables?: Map<number, { name: string; variable: object }>;
  isLeftOut?(node: Node): boolean;
}

class Writer {
  words: Word[] = [];
  private readonly dialect: Dialect;

  constructor(private readonly source: FormSource) {
    this.dialect = dialectOf(source.language.grammar);
  }

  write(node: Node): void {
    if (this.source.language.comments.includes(node.type) || this.source.isLeftOut?.(node)) return;
    const isMisread =
      node.hasError && node.parent && node.children.some((each) => each.isError || each.isMissing);
    if (node.isError || isMisread) {
      this.verbatim(node);
      return;
    }
    const { rewrites } = this.dialect;
    const parts = Object.hasOwn(rewrites, node.type) ? rewrites[node.type]?.(node, this.source) : undefined;
    for (const part of parts ?? [node]) {
      if (typeof part === 'string') this.words.push({ text: part });
      else if (part.id === node.id) this.plain(node);
      else this.write(part);
    }
  }

  private plain(node: Node): void {
    const isText = VERBATIM.test(node.type) && node.type !== 'concatenated_string';
    if (node.childCount === 0 || isText || this.source.language.strings.includes(node.type)) {
      this.verbatim(node);
      return;
    }
    this.words.push({ text: `(${node.type}` });
    const movable: Word[][] = [];
    let done = node.startIndex;
    for (const child of node.children) {
      this.between(done, child.startIndex, node);
      done = child.endIndex;
      const from = this.words.length;
      this.write(child);
      if (this.dialect.isMovable?.(child)) movable.push(this.words.splice(from));
    }
    this.between(done, node.endIndex, node);
    for (const words of inOrder(movable)) for (const word of words) this.words.push(word);
    this.words.push({ text: ')' });
  }

  /** Text that no child holds. In a macro, `& &` is not `&&`. */
  private between(start: number, end: number, parent: Node): void {
    const { text } = this.source;
    const gap = text.slice(start, end).replace(/\\\r?\n|\s/g, '');
    const isJoined =
      parent.type === 'token_tree' &&
      start === end &&
      /^[-+*/%^&|<>=!.:]{2}$/.test(text.slice(start - 1, start + 1));
    if (gap || isJoined) this.words.push({ text: `between ${gap}` });
  }

  /** Its text, but for the variables that it names, as a template does. */
  private verbatim(node: Node): void {
    const { text, variables } = this.source;
    let done = node.startIndex;
    const upTo = (end: number): void => {
      const part = text.slice(done, end).replaceAll('\r\n', '\n');
      if (part.trim() !== '' || (part !== '' && node.isNamed)) this.words.push({ text: part, start: done });
    };
    for (let at = done; variables && at < node.endIndex; at++) {
      const use = variables.get(at);
      if (!use) continue;
      upTo(at);
      this.words.push({ text: use.name, start: at, variable: use.variable });
      done = at + use.name.length;
    }
    upTo(node.endIndex);
  }
}

/** By name, so that of two with one name the later still wins. */
function inOrder(declarations: Word[][]): Word[][] {
  const keyOf = (words: Word[]): string => {
    const header = words.findIndex(({ text }) => /^\((formal_parameters|parameters|block)$/.test(text));
    const named = words.slice(0, header < 0 ? undefined : header).filter(({ text }) => text !== 'async');
    return named.map(({ text, variable }) => (variable ? '' : text)).join(' ');
  };
  const keyed = declarations.map((words) => ({ words, key: keyOf(words) }));
  return keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ words }) => words);
}

/** A tree as a list of words, without what cannot matter. Two with one form behave alike. */
export function formOf(node: Node, source: FormSource): Word[] {
  const writer = new Writer(source);
  writer.write(node);
  return writer.words;
}

/** Whether the two are the same, but for which name each variable has. */
export function haveOneForm(before: Word[], after: Word[]): boolean {
  const [forth, back] = [new Map<object, object>(), new Map<object, object>()];
  return (
    before.length === after.length &&
    before.every(({ text, variable }, at) => {
      const other = after[at];
      if (!variable || !other?.variable) return !variable && !other?.variable && text === other?.text;
      if (!forth.has(variable) && !back.has(other.variable)) {
        forth.set(variable, other.variable);
        back.set(other.variable, variable);
      }
      return forth.get(variable) === other.variable;
    })
  );
}
