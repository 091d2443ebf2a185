import { isString, literalOf, literalsIn } from './reading/literals.ts';
import { argumentsOf, calleeOf, FUNCTION, isCall, LIST } from './reading/shapes.ts';
import { ancestors, descendants, field, parts, type Syntax } from './reading/syntax.ts';

/** A place where code singles out one value. */
export interface SpecialCase {
  node: Syntax;
  /** A literal, or the literals of a list in their order. */
  input: string[];
  /** The literals that it gives for that value. */
  answers: string[];
  /** Whether that settles the result: it leaves the function, or is looked up on the spot. */
  returns: boolean;
}

const EQUALITY: RegExp = /^([=!]==?|in|is|not in)$/;
const MATCHING_CALL: RegExp =
  /(equals?|eq|includes|contains|has|startswith|endswith|_with|hasprefix|hassuffix|indexof)$/i;
const BRANCH: RegExp = /^(if_statement|if_expression|elif_clause|(ternary|conditional)_expression)$/;
const ARM: RegExp =
  /^(switch_case|expression_case|case_clause|match_arm|switch_rule|switch_block_statement_group)$/;
const COMMONPLACE: RegExp =
  /^([0-2]|true|false|null|none|nil|undefined|"\\?.?"|"(string|number|object|function|boolean|undefined|symbol|bigint|__main__)")$/;

function inputsOf(node: Syntax): string[][] {
  const literal = literalOf(node);
  if (literal !== undefined) return COMMONPLACE.test(literal) ? [] : [[literal]];
  const isData =
    LIST.test(node.type) ||
    /^(unary|parenthesized|composite_lit|literal_el|\w+_pattern|switch_label)/.test(node.type);
  if (!isData && !/^JSON\.stringify\(/.test(node.text)) return [];
  const all = literalsIn(node);
  const singles = all.filter((each) => !COMMONPLACE.test(each)).map((each) => [each]);
  return all.length > 1 && !all.every(isString) ? [all, ...singles] : singles;
}

function comparedIn(node: Syntax): Syntax[] {
  if (isCall(node)) {
    const receiver = field(node, 'object');
    return MATCHING_CALL.test(calleeOf(node)?.text ?? '')
      ? [...argumentsOf(node), ...(receiver ? [receiver] : [])]
      : [];
  }
  const compares = /^(binary_expression|comparison_operator)$/.test(node.type);
  return compares && node.children.some(({ named, text }) => !named && EQUALITY.test(text))
    ? parts(node)
    : [];
}

function outcomeOf(comparison: Syntax): Syntax | undefined {
  for (const above of ancestors(comparison)) {
    if (FUNCTION.test(above.type) || /block$/.test(above.type)) return undefined;
    if (BRANCH.test(above.type)) return field(above, 'consequence') ?? parts(above)[0];
  }
  return undefined;
}

/** An entry of a table that is written where it is indexed. */
function isLookedUp(entry: Syntax): boolean {
  const above = ancestors(entry).find(
    ({ type }) => !/literal|^(object|dictionary|parenthesized\w+)$/.test(type),
  );
  return /^(index_expression|subscript(_expression)?)$/.test(above?.type ?? '');
}

function casesAt(node: Syntax): SpecialCase[] {
  const [first, ...rest] = parts(node);
  const isEntry =
    /^(pair|keyed_element)$/.test(node.type) ||
    (LIST.test(node.type) && rest.length === 1 && LIST.test(node.parent?.type ?? ''));
  const isKeyed = isEntry || ARM.test(node.type);
  const inputs = (isKeyed && first ? [first] : comparedIn(node)).flatMap(inputsOf);
  if (inputs.length === 0) return [];
  const outcome = isKeyed ? rest : [outcomeOf(node) ?? []].flat();
  const returns = isEntry ? isLookedUp(node) : outcome.some(({ text }) => /^[{\s]*return\b/.test(text));
  return inputs.map((input) => ({ node, input, answers: outcome.flatMap(literalsIn), returns }));
}

/** Comparisons with a literal, the arms of a switch, and the entries of a table. */
export function specialCasesIn(root: Syntax): SpecialCase[] {
  return descendants(root).flatMap(casesAt);
}
