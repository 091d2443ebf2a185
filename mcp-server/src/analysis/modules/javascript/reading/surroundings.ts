import type { Node } from 'web-tree-sitter';
import { lineEnd, lineStart, type Span } from '../../shared/removals.ts';
import { startsLine } from '../../shared/source-text.ts';
import { type Doubt, low, medium } from '../facts.ts';
import type { SourceComment } from './comments.ts';
import { codeIn, commentFrom, nextCode, type Source, spanOf, textOf } from './source.ts';

const SUPPRESSION: RegExp =
  /\b((es|ox)lint-disable|(biome|deno-lint|prettier)-ignore|tslint:disable|jshint|noinspection|(istanbul|[cv]8) ignore|do not (remove|delete)|don't (remove|delete)|side.effects?)\b|@(ts-ignore|ts-expect-error|keep|preserve|public|export|suppress)\b|^\W*keep\b|\$Flow/i;
const FILE_SUPPRESSION: RegExp =
  /^\/\*\s*(es|ox)lint-disable\s*(\*\/|--)|\b((es|ox)lint(-disable)?\s|biome-ignore-(all|start)|deno-lint-ignore-file|jshint\s)[^*]*(unused|unreachable)/i;
/** About the file or a section of it, or read by a tool. */
const STANDS_ALONE: RegExp =
  /copyright|\blicen[cs]e|SPDX|@(file\w*|overview|module|packageDocumentation|typedef|callback|import|flow|jsx\w*|ts-\w+|\w+-environment)\b|^\/\*!|^\/\/\/|^\W*(<\/?[\w-]+>|[#@](if|endif)|(begin|end)\b)|^\W*(eslint|globals?\s|jshint|(end)?region\b)|[-=*/#~_─]{4}/i;
const DESCRIBES_FUNCTION: RegExp = /^\/\*\*.*@(param|returns?|api|private)\b/s;
const CONTINUES_STATEMENT: RegExp = /^([([`+\-/*<]|(in|instanceof)\b)/;
const CLOSED: RegExp =
  /^((generator_)?function_declaration|class_declaration|method_definition|hash_bang_line)$/;

/** With a stray semicolon after it, and without one that guards the start of a later line. */
export function statementSpan(source: Source, node: Node): Span {
  const { start, end } = spanOf(node);
  if (source.text[end] === ';') return { start, end: end + 1 };
  if (source.text[end - 1] !== ';' || !startsLine(source.text, end - 1)) return { start, end };
  if (!source.text.slice(end, lineEnd(source.text, end)).trim()) return { start, end };
  return { start, end: codeIn(source, node).at(-1)?.endIndex ?? end };
}

function breaksBetween(source: Source, comment: SourceComment, index: number): number {
  const gap = source.text.slice(comment.end, index);
  return gap.trim() || !startsLine(source.text, comment.start) ? Infinity : gap.split('\n').length - 1;
}

/** The comments right above `index`, nearest first. */
function commentsAbove(source: Source, index: number): SourceComment[] {
  const above: SourceComment[] = [];
  for (let at = commentFrom(source, index) - 1; ; at--) {
    const comment = source.comments[at];
    if (!comment || breaksBetween(source, comment, above.at(-1)?.start ?? index) > 1) return above;
    above.push(comment);
  }
}

function opensFile(source: Source, comment: SourceComment): boolean {
  return /^(#!.*)?\s*$/.test(source.text.slice(0, comment.start));
}

/** An older style leaves a blank line under a function's documentation, as it does under a heading. */
function looseLead(source: Source, { start, end }: Span): number {
  const comment = source.comments[commentFrom(source, start) - 1];
  if (!comment?.text.startsWith('/**') || breaksBetween(source, comment, start) !== 2) return start;
  const headsNothingElse =
    /^\s*($|\/\*\*)/.test(source.text.slice(end, end + 20)) && !opensFile(source, comment);
  const belongs = headsNothingElse || DESCRIBES_FUNCTION.test(comment.text);
  return belongs && !STANDS_ALONE.test(comment.text) ? comment.start : start;
}

/** Where the comments that belong to a statement start. `name` is given for a function. */
export function leadOf(source: Source, span: Span, name?: string): number {
  const index = span.start;
  const above = commentsAbove(source, index);
  const [nearest, top] = [above[0], above.at(-1)];
  if (!nearest || !top) return name ? looseLead(source, span) : index;
  if (name && nearest.text.startsWith('/**')) return STANDS_ALONE.test(nearest.text) ? index : nearest.start;
  if (opensFile(source, top) && !(name && above.some(({ text }) => text.includes(name)))) return index;
  return above.some(({ text }) => STANDS_ALONE.test(text)) ? index : top.start;
}

/** Those that end after the span's start, and start before its end. */
export function commentsIn(source: Source, { start, end }: Span): SourceComment[] {
  const [from, to] = [commentFrom(source, start), commentFrom(source, end)];
  return source.comments.slice(from, to + 1).filter((comment) => comment.start < end);
}

const suppressedFiles: WeakMap<Source, boolean> = new WeakMap();

/** Whether a comment above it, on its lines or for the whole file says that it is meant to be there. */
export function suppression(source: Source, { start, end }: Span): Doubt | undefined {
  if (!suppressedFiles.has(source))
    suppressedFiles.set(
      source,
      source.comments.some(({ text }) => FILE_SUPPRESSION.test(text.slice(0, 1000))),
    );
  const lines = { start: lineStart(source.text, start), end: lineEnd(source.text, end) };
  const near = [...commentsAbove(source, start), ...commentsIn(source, lines)];
  const suppressed = suppressedFiles.get(source) || near.some(({ text }) => SUPPRESSION.test(text));
  return suppressed ? low('a comment says that it is meant to stay') : undefined;
}

/** Whether what follows would mean something else without it. Any of its earlier neighbours may be going too. */
export function joiningHazard(source: Source, node: Node, span: Span): Doubt | undefined {
  const at = nextCode(source, span.end);
  const next = source.text.slice(at, at + 12);
  if (/^['"]/.test(next)) return medium('the string after it could become a directive');
  if (!CONTINUES_STATEMENT.test(next)) return undefined;
  const earlier = codeIn(source, node.parent).filter((other) => other.startIndex < node.startIndex);
  const allClosed = earlier.every((other) => textOf(source, other).endsWith(';') || CLOSED.test(other.type));
  return allClosed ? undefined : medium('without it, two statements could run together');
}
