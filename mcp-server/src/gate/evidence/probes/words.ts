import { binaryOf, COMPARISON, callOf, INDEX, LOOP, MEMBER } from './constructs.ts';
import { type CodeSide, usedBy } from './sides.ts';
import { field, partsOf, type Syntax, within } from './syntax.ts';

/** A rewrite that gains or loses one of these runs in another order, or fails in another way. */
const WEIGHTY: RegExp =
  /^(await|async|yield|defer|go|throw|raise|try|finally|synchronized|unsafe|\?\.|\?\?)$/;
/** A rewrite that gains or loses one of these treats what is missing in another way. */
const ABSENCE: RegExp = /^(nil|null|null_literal|none|undefined|optional_chain)$/;

/** Something that code says, whatever its variables are called and its branches are shaped. */
export interface Word {
  kind: 'value' | 'operator' | 'call' | 'loop' | 'index' | 'weighty';
  text: string;
  node: Syntax;
}

/** A function, and what it uses that only its side defines. */
export function piecesOf(node: Syntax, side: CodeSide): Syntax[] {
  return [node, ...[...usedBy(node, side)].map((definition) => definition.node)];
}

export function isDocstring(node: Syntax): boolean {
  return node.literal === 'string' && node.parent?.type === 'expression_statement';
}

function wordOf(node: Syntax): Omit<Word, 'node'> | undefined {
  const { type, text } = node;
  if (node.literal)
    return isDocstring(node) ? undefined : { kind: 'value', text: text.replace(/^'(.*)'$/s, '"$1"') };
  if (!node.isNamed) return WEIGHTY.test(text) ? { kind: 'weighty', text } : undefined;
  if (ABSENCE.test(type)) return { kind: 'weighty', text };
  if (LOOP.test(type)) return { kind: 'loop', text: 'a loop' };
  if (INDEX.test(type)) return { kind: 'index', text: 'an index' };
  const name = callOf(node)?.name ?? field(node, 'macro')?.text;
  if (name) return { kind: 'call', text: name };
  if (MEMBER.test(type) && node.field !== 'function')
    return { kind: 'value', text: partsOf(node).at(-1)?.text ?? '' };
  const operator = binaryOf(node)?.operator ?? field(node, 'operator')?.text.replace(/=$/, '');
  const isShape = !operator || COMPARISON.test(operator) || /^(&&|\|\||and|or|!)$/.test(operator);
  return isShape ? undefined : { kind: 'operator', text: operator };
}

function wordsOf(node: Syntax, side: CodeSide): Word[] {
  return piecesOf(node, side)
    .flatMap((piece) => within(piece))
    .flatMap((each) => {
      const word = wordOf(each);
      return word && !side.definitions.has(word.text) ? [{ ...word, node: each }] : [];
    });
}

/** The words of one version that the other has nowhere. */
export function wordsOnlyIn(node: Syntax, side: CodeSide, other: Syntax, otherSide: CodeSide): Word[] {
  const said = new Set(wordsOf(other, otherSide).map(({ kind, text }) => `${kind} ${text}`));
  return wordsOf(node, side).filter(({ kind, text }) => !said.has(`${kind} ${text}`));
}
