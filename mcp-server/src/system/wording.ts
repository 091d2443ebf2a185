import { stripVTControlCharacters } from 'node:util';

/** Users' text on one line, so that it can forge neither a trailer, a log line nor a terminal escape. */
export function oneLine(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();
}

/** Several lines of users' text, with no terminal escape. */
export function printable(text: string): string {
  return stripVTControlCharacters(text).replace(/(?![\n\t])\p{Cc}/gu, '');
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function listed(names: string[], most: number = 8): string {
  const shown = names.slice(0, most).map(oneLine).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

export function clip(text: string, maxBytes: number, ending: string = '…'): string {
  if (Buffer.byteLength(text) <= maxBytes) return text;
  const kept = Buffer.from(text).subarray(0, maxBytes - Buffer.byteLength(ending));
  return kept.toString().replace(/\ufffd+$/, '') + ending;
}

export function shortId(commit: string): string {
  return commit.slice(0, 10);
}

const FILLER: Set<string> = new Set(
  'the and for are but not that this these those with from into than then them they their there its was were has have had does did don doesn use any all our you your when where what which who why how can may must should would never always only also too very just here like want'.split(
    ' ',
  ),
);

/** The words that say what a sentence is about, by their stems. */
export function keywords(text: string): Map<string, string> {
  const words = (text.toLowerCase().match(/[\p{L}\p{N}]{3,}/gu) ?? []).filter((word) => !FILLER.has(word));
  return new Map(words.map((word) => [word.replace(/(?<=...)(ies|ing|ed|es|e|s|y)$/, ''), word]));
}
