import type { Node } from 'web-tree-sitter';
import { ANY, type Expression, KEY, member, type Scope, TYPE, UNKNOWN, VALUE } from '../../scopes/model.ts';
import { childOf, field, type Walker } from '../../scopes/walker.ts';
import { pathOf, walkPath } from './paths.ts';

const FORMATS: RegExp =
  /^(e?print(ln)?|write(ln)?|format(_args)?|panic|todo|unimplemented|unreachable|(debug_)?assert(_eq|_ne)?)$/;
const TAKES_EXPRESSIONS: RegExp = /^(vec|dbg|matches|try)$/;
const PLACEHOLDER: RegExp =
  /\{\{|\{([\p{L}_][\p{L}\d_]*)?(?::[^{}]*?(?:([\p{L}_][\p{L}\d_]*)\$[^{}]*)?)?\}/dgu;
const IN_MACRO = 'a macro decides what this name means';

function usePlaceholders(walker: Walker, literal: Node, scope: Scope): void {
  for (const match of literal.text.matchAll(PLACEHOLDER))
    for (const group of [1, 2]) {
      const [name, start] = [match[group], literal.startIndex + (match.indices?.[group]?.[0] ?? 0)];
      if (name) walker.record({ name, start, means: { kind: 'name', name, scope, at: start, space: VALUE } });
    }
}

/** The format string follows a fixed number of arguments. */
function formatString(tokens: Node[], macro: string): Node | undefined {
  const skipped = /_(eq|ne)$/.test(macro) ? 2 : Number(/^write|assert$/.test(macro));
  const before = [tokens[0], ...tokens.filter(({ type }) => type === ',')][skipped];
  return before && tokens[tokens.indexOf(before) + 1];
}

/** What the tokens around a name say of it. */
interface Neighbours {
  before?: string;
  after?: string;
  space: number;
  startsField: boolean;
  isCalled: boolean;
}

function neighboursOf(token: Node, tokens: Node[], index: number): Neighbours {
  const [before, after] = [tokens[index - 1]?.type, tokens[index + 1]?.type];
  const asQualifier = TYPE | (tokens[index + 2]?.type === '<' ? VALUE : 0);
  const asLast = /^[a-z]/.test(token.text) ? VALUE : ANY;
  return {
    before,
    after,
    space: after === '::' ? asQualifier : asLast,
    startsField: tokens[0]?.type === '{' && (before === '{' || before === ','),
    isCalled: tokens[index + 1]?.text.startsWith('(') === true,
  };
}

function meaningOf(
  walker: Walker,
  token: Node,
  scope: Scope,
  { before, after, space, startsField, isCalled }: Neighbours,
  previous: Expression,
): Expression {
  if (before === '::' || (before === '.' && after === '::')) return member(previous, token.text, space);
  if (before === '.') return isCalled ? member(previous, token.text, VALUE) : KEY;
  return startsField && after === ':' ? KEY : pathOf(walker, token, scope, space);
}

/** The macro whose arguments stand at `index`, or an empty name. */
function macroBefore(tokens: Node[], index: number): string {
  const name = tokens[index - 1]?.type === '!' ? tokens[index - 2] : undefined;
  return name?.type === 'identifier' ? name.text : '';
}

/** A macro's arguments are bare tokens, so paths and fields are told apart by their neighbours. */
function walkTokens(walker: Walker, tree: Node, scope: Scope, macro: string, doubt?: string): void {
  const tokens = tree.children;
  const format = FORMATS.test(macro) ? formatString(tokens, macro) : undefined;
  let previous: Expression = UNKNOWN;
  for (const [index, token] of tokens.entries()) {
    if (token === format && token.type.endsWith('string_literal')) usePlaceholders(walker, token, scope);
    if (token.type.startsWith('token_')) {
      const name = macroBefore(tokens, index);
      walkTokens(walker, token, scope, name, doubt ?? (name ? doubtOf(name) : undefined));
    }
    if (!/^(identifier|self|super|crate)$/.test(token.type)) {
      if (token.text === '$crate') previous = walker.module('crate');
      else if (token.type !== '::' && token.type !== '.') previous = UNKNOWN;
      continue;
    }
    const neighbours = neighboursOf(token, tokens, index);
    previous = meaningOf(walker, token, scope, neighbours, previous);
    const { before, after, startsField } = neighbours;
    const isShorthand = startsField && (after === ',' || after === '}');
    if (after !== '!' && before !== "'")
      walker.use(token, previous, { doubt: isShorthand ? IN_MACRO : doubt });
  }
}

function doubtOf(macro: string): string | undefined {
  return FORMATS.test(macro) || TAKES_EXPRESSIONS.test(macro) ? undefined : IN_MACRO;
}

export function walkMacro(walker: Walker, node: Node, scope: Scope): void {
  const [macro, tokens] = [field(node, 'macro'), childOf(node, 'token_tree')];
  const name = (field(macro, 'name') ?? macro)?.text ?? '';
  walkPath(walker, field(macro, 'path'), scope, TYPE);
  if (tokens) walkTokens(walker, tokens, scope, name, doubtOf(name));
}
