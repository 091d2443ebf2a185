import type { Node } from 'web-tree-sitter';
import type { Language } from '../../../analysis/languages/languages.ts';
import { dialectOf } from './dialects/dialects.ts';

/** These count only on a file's first two lines. */
const PLACED: RegExp = /^#!|coding[:=]/;
const RUST_DOC: RegExp = /^(\/\/[/!]|\/\*[*!])/;

export interface Directive {
  /** With what it applies to. */
  text: string;
  line: number;
}

/** The line of code that follows a comment, without its layout. */
function subjectOf(comment: Node): string {
  let next = comment.nextSibling;
  while (next?.isExtra) next = next.nextSibling;
  return /^[^\n({=]*/.exec(next?.text ?? '')?.[0].replace(/[\s;'"]/g, '') ?? '';
}

/** Rust compiles and runs the fenced and the indented code in its documentation. */
function doctestLines(comments: Node[]): Directive[] {
  let isFenced = false;
  return comments
    .filter(({ text }) => RUST_DOC.test(text))
    .flatMap(({ text, startPosition }) =>
      text
        .trimEnd()
        .split('\n')
        .flatMap((line) => {
          const content = line.replace(/^\s*(\/\/[/!]|\/\*[*!]|\*)/, '');
          const isFence = /^\s*(```|~~~)/.test(content);
          isFenced = isFenced !== isFence;
          const isCode = isFence || isFenced || /^ {5}.*[;{}]\s*$/.test(content);
          return isCode ? [{ text: content.trim(), line: startPosition.row + 1 }] : [];
        }),
    );
}

/** The comments that a tool obeys. */
export function directivesIn(root: Node, { grammar, comments: types }: Language): Directive[] {
  const comments = root.descendantsOfType(types);
  const { directive } = dialectOf(grammar);
  // Cgo compiles the comments above its import.
  const cgo =
    grammar === 'go' ? root.children.findLast(({ text }) => /^import\b.*"C"/s.test(text)) : undefined;
  const obeyed = comments
    .filter(({ text, startIndex }) => directive?.test(text) || startIndex < (cgo?.endIndex ?? 0))
    .map((comment) => {
      const line = comment.startPosition.row + 1;
      const place = PLACED.test(comment.text) ? Math.min(line, 3) : subjectOf(comment);
      return { text: `${comment.text.replaceAll('\r', '').trimEnd()} ${place}`, line };
    });
  return grammar === 'rust' ? [...obeyed, ...doctestLines(comments)] : obeyed;
}

/** The first that one side lacks. */
export function changedDirective(before: Directive[], after: Directive[]): Directive | undefined {
  return after.find(({ text }, at) => text !== before[at]?.text) ?? before[after.length];
}
