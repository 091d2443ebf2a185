import { count } from '../../system/wording.ts';
import type { Excerpt } from '../report.ts';
import { type Content, html, type Markup } from './html.ts';

const FILE_START = 'diff --git ';
const HUNK_START: RegExp = /^@@ -(\d+)\S* \+(\d+)/;
const SAYS_NOTHING_NEW: RegExp = /^(index |--- |\+\+\+ )/;

/** With no renames, the line names the same file twice. */
function fileIn(line: string): string {
  const both = line.slice(FILE_START.length);
  return both.slice(0, Math.floor(both.length / 2)).replace(/^("?)a\//, '$1');
}

function linesOf({ lines }: Excerpt): Markup[] {
  let at: { old: number; new: number } | undefined;
  return lines.flatMap((line) => {
    if (line.startsWith(FILE_START)) {
      at = undefined;
      return html`<b>${fileIn(line)}</b>`;
    }
    const hunk = HUNK_START.exec(line);
    if (hunk) at = { old: Number(hunk[1]), new: Number(hunk[2]) };
    if (!at && SAYS_NOTHING_NEW.test(line)) return [];
    if (!at || hunk || line.startsWith('\\')) return html`<i>${line}</i>`;
    if (line.startsWith('-')) return html`<del data-n="${at.old++}">${line}</del>`;
    if (line.startsWith('+')) return html`<ins data-n="${at.new++}">${line}</ins>`;
    at.old++;
    return html`<span data-n="${at.new++}">${line}</span>`;
  });
}

/** `rest` says where all of it can be read. */
export function diffView(diff: Excerpt | undefined, rest: string): Content {
  if (!diff) return undefined;
  const more = diff.omitted > 0 && html`<i>${count(diff.omitted, 'more line')}: ${rest}</i>`;
  return html`<div class="diff">${linesOf(diff)}${more}</div>`;
}
