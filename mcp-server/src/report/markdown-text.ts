import { clip } from '../system/wording.ts';
import { visible } from './visible.ts';

const PROSE_BYTES = 600;
const WORD_OR_CODE: RegExp = /`[^`]+`[^ ]*|[^ ]+/g;
const PLAIN_WORD: RegExp = /^(\p{L}[\p{L}\p{M}\p{N}]*(['’-]\p{L}+)*|\d+([.,]\d+)*%?)$/u;
const PUNCTUATED: RegExp = /^(["“]*)(.*?)([.,;:!?"”]*)$/su;

function backticksAround(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

function flat(text: string): string {
  return visible(clip(text.replace(/\s+/g, ' ').trim(), PROSE_BYTES));
}

export function code(text: string): string {
  const inner = flat(text) || ' ';
  const ticks = backticksAround(inner, 1);
  return ticks.length > 1 ? `${ticks} ${inner} ${ticks}` : `${ticks}${inner}${ticks}`;
}

function word(text: string): string {
  const [, opening = '', core = '', closing = ''] = PUNCTUATED.exec(text) ?? [];
  if (PLAIN_WORD.test(core.replace(/^\(|\)$/g, ''))) return text;
  return core === '' ? code(text) : `${opening}${code(core.replace(/^`([^`]+)`$/, '$1'))}${closing}`;
}

/**
 * Any word that is more than letters or a number becomes code. A backslash would not do: GitHub finds
 * mentions, links and "fixes #1" after it has read the escapes. It must not begin a line, where "1." is a list.
 */
export function prose(text: string): string {
  return (flat(text).match(WORD_OR_CODE) ?? []).map(word).join(' ');
}

export function fenced(lines: string[], language: string): string {
  const text = visible(lines.join('\n'));
  const fence = backticksAround(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}
