import type { Node } from 'web-tree-sitter';

/** Text to put around `[start, end)`. Wraps may nest; of two on one stretch, the earlier is outside. */
export interface Wrap {
  start: number;
  end: number;
  open: string;
  close: string;
  /** Where the text goes on after `close`, if some is dropped. */
  resume?: number;
}

export function around(node: Node, open: string, close: string): Wrap {
  return { start: node.startIndex, end: node.endIndex, open, close };
}

export function inserted(at: number, text: string): Wrap {
  return { start: at, end: at, open: text, close: '' };
}

export function applyWraps(text: string, wraps: Wrap[]): string {
  const outerFirst = wraps.toSorted((a, b) => a.start - b.start || b.end - a.end);
  const spanning = outerFirst.filter(({ start, end }) => start < end);
  const marks = [
    ...spanning.toReversed().map(({ end, close, resume }) => ({ at: end, mark: close, resume })),
    ...[...outerFirst.filter(({ start, end }) => start === end), ...spanning].map(({ start, open }) => ({
      at: start,
      mark: open,
      resume: undefined,
    })),
  ].sort((a, b) => a.at - b.at);
  let [result, done] = ['', 0];
  for (const { at, mark, resume } of marks) {
    result += text.slice(done, Math.max(done, at)) + mark;
    done = Math.max(done, resume ?? at);
  }
  return result + text.slice(done);
}
