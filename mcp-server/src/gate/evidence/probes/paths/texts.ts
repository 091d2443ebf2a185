import { constant, type Value } from './values.ts';
import type { Walk } from './walk.ts';

/** A literal in double quotes, as it is spelled between them. */
export function spellingOf({ key }: Value): string | undefined {
  return /^(?:text )?"(.*)"$/s.exec(key)?.[1];
}

/** One value has many spellings, and only the plainest is known to differ from the others. */
export function quotedText(text: string): Value {
  return /^(["'])[^"'\\]*\1$/.test(text) ? constant(text) : { key: `text ${text}`, offset: 0, isFixed: true };
}

export function isText(value: Value): boolean {
  return value.pieces !== undefined || spellingOf(value) !== undefined;
}

/** Texts end to end, which is one value however they were grouped. */
export function joined(walk: Walk, texts: Value[]): Value {
  // What was joined before an effect may have read something else.
  const opened = (text: Value): Value[] =>
    text.pieces && walk.read('joined', text.pieces).key === text.key ? text.pieces : [text];
  const pieces: Value[] = [];
  for (const piece of texts.flatMap(opened)) {
    const last = pieces.at(-1);
    const [lead, spelling] = [last && spellingOf(last), spellingOf(piece)];
    if (lead !== undefined && spelling !== undefined)
      pieces.splice(-1, 1, quotedText(`"${lead}${spelling}"`));
    else if (spelling !== '') pieces.push(piece);
  }
  const [only = quotedText('""'), second] = pieces;
  if (!second && spellingOf(only) !== undefined) return only;
  return { ...walk.read('joined', pieces), pieces, isFixed: true };
}
