import { stripVTControlCharacters } from 'node:util';

/** Control characters, and those that reorder or break the text around them. */
const UNSEEN: RegExp = /(?![\n\t])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out what a reader could not see, so that code reads in the order in which it runs. */
export function visible(text: string): string {
  return text.replace(UNSEEN, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A program's output without its colours. */
export function uncoloured(output: string): string {
  return stripVTControlCharacters(output).replace(/\r\n?/g, '\n');
}
