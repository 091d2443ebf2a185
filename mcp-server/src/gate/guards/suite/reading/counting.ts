import type { Place } from './place.ts';
import { descendants, field, parts, type Syntax, squeezed } from './syntax.ts';
import { leaf, pathOf, type Term, term } from './terms.ts';

/** A Go loop that counts from zero, however it is spelled. */
export interface Counting {
  counter?: Syntax;
  round: Term;
}

interface Head {
  counter?: Syntax;
  limit?: Syntax;
}

function writtenBy(node: Syntax): Syntax | undefined {
  if (node.type === 'assignment_statement') return field(node, 'left');
  const mayWrite =
    /^(inc|dec)_statement$/.test(node.type) || (node.type === 'unary_expression' && node.text[0] === '&');
  return mayWrite ? node : undefined;
}

function namesIn(node: Syntax | undefined): string[] {
  return node ? descendants(node).flatMap(({ type, text }) => (type === 'identifier' ? [text] : [])) : [];
}

/** `i := 0; i < limit; i++`, where the body moves neither. `range` would not notice if it did. */
function ofClauses(head: Syntax, body: Syntax): Head {
  const [start, test] = [field(head, 'initializer'), field(head, 'condition')];
  const [counter] = parts(field(start, 'left'));
  const spelled = (node: Syntax | undefined): string => squeezed(node?.text ?? '');
  const counts =
    spelled(start) === `${counter?.text}:=0` &&
    spelled(field(test, 'left')) === counter?.text &&
    field(test, 'operator')?.text === '<' &&
    spelled(field(head, 'update')) === `${counter.text}++`;
  if (!counts) return {};
  const written = new Set(descendants(body).flatMap((node) => namesIn(writtenBy(node))));
  return namesIn(test).some((name) => written.has(name)) ? {} : { counter, limit: field(test, 'right') };
}

export function countingOf(head: Syntax, body: Syntax | undefined, at: Place): Counting | undefined {
  if (at.owner.source.grammar !== 'go' || !body) return undefined;
  const { counter, limit }: Head =
    head.type === 'range_clause'
      ? { counter: parts(field(head, 'left'))[0], limit: field(head, 'right') }
      : ofClauses(head, body);
  const times = at.reader.evaluate(limit, { ...at, quiet: 'all' });
  const isNumber =
    (times.type === 'literal' && /^\d/.test(times.text)) ||
    (times.type === 'call' && pathOf(times) === 'len');
  return isNumber ? { counter, round: term('while', leaf('literal', '0'), times) } : undefined;
}
