import type { Comment, LineRange } from './commented-code.ts';
import { lineEnd, lineStart, type Span } from './removals.ts';

/** A file's text, split without its tree, since each node that is visited costs a call into wasm. */
export interface SourceText {
  text: string;
  /** The text with spaces for its comments and strings, so that indexes agree. */
  code: string;
  comments: Span[];
  lineAt(index: number): number;
}

const COMMENT: RegExp = /^(\/[/*]|#)/;

function spaces(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}

function lineFinder(text: string): (index: number) => number {
  const starts: number[] = [];
  for (let at = 0; at < text.length; at = lineEnd(text, at)) starts.push(at);
  return (index) => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= index) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

/** `notCode` is a global pattern for the language's comments and strings. */
export function splitSource(text: string, notCode: RegExp): SourceText {
  const comments: Span[] = [];
  let [code, done] = ['', 0];
  for (const { 0: token, index: start } of text.matchAll(notCode)) {
    code += text.slice(done, start) + spaces(token);
    done = start + token.length;
    if (COMMENT.test(token)) comments.push({ start, end: done });
  }
  return { text, code: code + text.slice(done), comments, lineAt: lineFinder(text) };
}

export function blankOut(text: string, spans: Span[]): string {
  let [result, done] = ['', 0];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (end <= done) continue;
    result += text.slice(done, Math.max(done, start)) + spaces(text.slice(Math.max(done, start), end));
    done = end;
  }
  return result + text.slice(done);
}

export function slice(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

export function rangeOf(source: SourceText, { start, end }: Span): LineRange {
  return { line: source.lineAt(start), endLine: source.lineAt(Math.max(start, end - 1)) };
}

export function startsLine(text: string, index: number): boolean {
  let at = index;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  return at === 0 || text[at - 1] === '\n';
}

export function wholeLineComments(source: SourceText): Comment[] {
  return source.comments
    .filter(({ start }) => startsLine(source.text, start))
    .map((span) => ({ text: slice(source.text, span), ...rangeOf(source, span) }));
}

const HEADING: RegExp = /([-=#/*~_])\1{4}|^\W*(end)?region\b|editor-fold/i;
const FILE_HEADER: RegExp = /^#!|copyright|licen[cs]e|coding[:=]/i;

/** Widens a span over the comments that stand right above it, but for a section's heading and the file's header. */
export function withCommentsAbove(source: SourceText, span: Span): Span {
  const { text, comments } = source;
  const indent = span.start - lineStart(text, span.start);
  let { start } = span;
  for (let at = comments.findLastIndex(({ end }) => end <= span.start); at >= 0; at--) {
    const comment = comments[at];
    if (!comment || !/^[ \t\r]*\n?[ \t]*$/.test(text.slice(comment.end, start))) break;
    if (!startsLine(text, comment.start) || comment.start - lineStart(text, comment.start) > indent) break;
    const written = slice(text, comment);
    if (/^\/[/*]!/.test(written) || (!written.includes('\n') && HEADING.test(written))) break;
    if (FILE_HEADER.test(written) && !source.code.slice(0, start).trim()) return span;
    start = comment.start;
  }
  return { start, end: span.end };
}
