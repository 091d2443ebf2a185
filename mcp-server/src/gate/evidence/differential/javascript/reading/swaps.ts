import { diffArrays } from 'diff';
import type { Node } from 'web-tree-sitter';
import { stringOf } from './words.ts';

const MOST_EDITS = 12;

export interface Token {
  text: string;
  kind: 'operator' | 'literal' | 'other';
  start: number;
  line: number;
}

/** One operator or literal that stands where another stood. */
export interface Swap {
  before: Token;
  after: Token;
}

const WHOLE = /^(string|regex|number|true|false|null|undefined)$/;
const OPERATING = /^(binary|unary|update|augmented_assignment)_expression$/;
const SKIPPED = /^(comment|type_annotation|type_arguments|import_statement|;)$/;
/** What cleanups do exchange, old for new. Whether they may is left to the inputs. */
const USUAL: string[] = ['== ===', '!= !=='];
/** Only a loose comparison takes these alike. Held as a value, either may surface where no input looks. */
const ABSENT = /^(null|undefined)$/;
const LOOSE = /^[=!]=$/;
/** Without types, nothing rules out the rare 0 or '' on which these part. */
const USUAL_WITH_TYPES: string[] = [...USUAL, '|| ??'];

function valueText(node: Node): string {
  if (node.type === 'string') return JSON.stringify(stringOf(node));
  const number = node.type === 'number' ? Number(node.text.replaceAll('_', '')) : Number.NaN;
  return Number.isNaN(number) ? node.text : String(number);
}

export function tokensOf(root: Node): Token[] {
  const tokens: Token[] = [];
  const visit = (node: Node, operates: boolean): void => {
    const { type } = node;
    if (SKIPPED.test(type)) return;
    const isLiteral = node.isNamed && WHOLE.test(type);
    if (!isLiteral && node.childCount > 0) {
      for (const child of node.children) visit(child, OPERATING.test(type));
      return;
    }
    // A pattern can be respelt and mean the same.
    const kind = isLiteral && type !== 'regex' ? 'literal' : operates && !node.isNamed ? 'operator' : 'other';
    tokens.push({ text: valueText(node), kind, start: node.startIndex, line: node.startPosition.row + 1 });
  };
  visit(root, false);
  return tokens;
}

export interface Resemblance {
  /** So few tokens differ that a difference in behaviour is likelier than not. */
  slight: boolean;
  /** Set where that is all that differs, and it is no usual cleanup. */
  swap?: Swap;
}

export function resemblance(before: Token[], after: Token[], typed: boolean): Resemblance {
  const comparator = (a: Token, b: Token): boolean => a.text === b.text;
  const parts = diffArrays(before, after, { comparator, maxEditLength: MOST_EDITS });
  if (!parts) return { slight: false };
  const gone = parts.flatMap(({ removed, value }) => (removed ? value : []));
  const come = parts.flatMap(({ added, value }) => (added ? value : []));
  const slight = ![...gone, ...come].some(({ text }) => /^(var|let|const|function|=>)$/.test(text));
  const [old, now] = [gone[0], come[0]];
  if (!old || !now || gone.length + come.length > 2 || old.kind === 'other' || old.kind !== now.kind)
    return { slight };
  const at = after.indexOf(now);
  const isLoose = [after[at - 1], after[at + 1]].some((token) => LOOSE.test(token?.text ?? ''));
  const alike =
    (typed ? USUAL_WITH_TYPES : USUAL).includes(`${old.text} ${now.text}`) ||
    (isLoose && ABSENT.test(old.text) && ABSENT.test(now.text));
  return alike || old.text === now.text ? { slight } : { slight, swap: { before: old, after: now } };
}
