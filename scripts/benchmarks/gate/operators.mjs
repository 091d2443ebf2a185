// Mutation operators. Each looks at one node, in any of the subjects' grammars, and gives small rewrites.

/**
 * @typedef {import('web-tree-sitter').Node} Node
 * @typedef {{ start: number, end: number, text: string }} Span
 * @typedef {(node: Node, language: string) => Span[][]} Operator
 */

/** @type {(pairs: string) => (word: string) => string[]} */
function swaps(pairs) {
  const table = pairs.split(/,\s*/).map((pair) => pair.split(' > '));
  return (word) => table.flatMap(([from, to]) => (from === word && to !== undefined ? [to] : []));
}

const BOUNDARIES = swaps('< > <=, <= > <, >= > >, > > >=');
const OPERATORS =
  swaps(`+ > -, - > +, * > /, / > *, // > %, % > /, ^ > &, += > -=, += > =, -= > +=, && > ||, || > &&,
  || > ??, ?? > ||, and > or, or > and, === > ==, !== > !=, == > >=, == > <=, != > >, != > <, is > ==, is not > !=, == > is`);
const SIMILAR =
  swaps(`some > every, every > some, indexOf > lastIndexOf, push > unshift, pop > shift, slice > splice,
  round > floor, round > ceil, floor > round, min > max, max > min, toUpperCase > toLowerCase, Number > parseFloat,
  Number > parseInt, keys > values, any > all, all > any, tuple > list, list > tuple, frozenset > tuple, set > list,
  repr > str, str > repr, rsplit > split, nlargest > nsmallest, zip_longest > zip, pop > get, reversed > iter,
  TypeError > ValueError, KeyError > LookupError, IndexError > KeyError, AttributeError > TypeError, Error > TypeError,
  Floor > Round, Floor > Trunc, Floor > Ceil, HasSuffix > Contains, HasPrefix > Contains, Index > LastIndex,
  IsDigit > IsNumber, ToLower > ToUpper, After > Before, Div > Mod, chars > bytes`);
const CONSTANTS =
  swaps(`true > false, false > true, True > False, False > True, None > False, undefined > null,
  null > undefined, Infinity > 60000`);
/** @type {[RegExp, string][]} */
const REGEX_TWEAKS = [
  [/(?<!\[)\^/g, ''],
  [/\$(?=\/|`)/g, ''],
  [/\+(?!])/g, '*'],
  [/\*/g, '+'],
  [/(?<!\()\?/g, ''],
  [/(?<=\/)[gi]$/g, ''],
  [/A-Z|a-z/g, ''],
  [/\\d/g, '\\w'],
  [/\\W/g, '\\D'],
];
const BINARY =
  /^(binary_(expression|operator)|(boolean|comparison)_operator|(augmented|compound)_assignment\w*|assignment_statement)$/;
const SIMPLE_STATEMENT = /^(expression|assignment|inc|dec|break|continue|raise|throw|delete|if)_statement$/;
const STRING = /^(string|interpreted_string_literal)$/;

/** @type {(node: Node, text: string) => Span} */
const replace = (node, text) => ({ start: node.startIndex, end: node.endIndex, text });
/** @type {(start: number, end: number, text?: string) => Span} */
const span = (start, end, text = '') => ({ start, end, text });
/** @type {(node: Node) => Node[]} */
const partsOf = (node) => node.namedChildren.filter((child) => child.type !== 'comment');
/** @type {(node: Node) => Node | null} */
const operatorOf = (node) => (BINARY.test(node.type) && node.childCount === 3 ? node.child(1) : null);
/** @type {(node: Node | null, others: (word: string) => string[]) => Span[][]} */
const reworded = (node, others) => (node ? others(node.text).map((text) => [replace(node, text)]) : []);

/** @type {(parts: Node[]) => Span[][]} */
const dropEach = (parts) =>
  parts.flatMap((part, index) => {
    const [before, after] = [parts[index - 1], parts[index + 1]];
    if (after) return [[span(part.startIndex, after.startIndex)]];
    return before ? [[span(before.endIndex, part.endIndex)]] : [];
  });

/**
 * Only the shorter of two neighbours moves, and only if it is short, so that an edit holds little of the subject.
 * @type {(parent: Node, parts: Node[]) => Span[][]}
 */
const swapEach = (parent, parts) =>
  parts.flatMap((first, index) => {
    const second = parts[index + 1];
    if (!second || first.text === second.text || Math.min(first.text.length, second.text.length) > 32)
      return [];
    const gap = parent.text.slice(first.endIndex - parent.startIndex, second.startIndex - parent.startIndex);
    if (!/^[\s,]*$/.test(gap)) return [];
    return first.text.length < second.text.length
      ? [
          [
            span(first.startIndex, second.startIndex),
            span(second.endIndex, second.endIndex, gap + first.text),
          ],
        ]
      : [
          [
            span(first.startIndex, first.startIndex, second.text + gap),
            span(first.endIndex, second.endIndex),
          ],
        ];
  });

/** @type {Record<string, Operator>} */
export const MUTATIONS = {
  boundary: (node) => reworded(operatorOf(node), BOUNDARIES),
  operator: (node) => reworded(operatorOf(node), OPERATORS),
  constant(node) {
    if (node.childCount > 0 || !node.isNamed || /string|comment|regex/.test(node.type)) return [];
    if (/^\d+$/.test(node.text)) return reworded(node, (n) => [+n + 1, Math.abs(+n - 1)].map(String));
    if (/^\d+\.\d+$/.test(node.text)) return reworded(node, (n) => [`${n}5`, n.replace('.', '.0')]);
    return reworded(node, CONSTANTS);
  },
  string(node) {
    if (!STRING.test(node.type) || !/^(['"])(?!\1\1)/.test(node.text)) return [];
    const [start, end] = [node.startIndex + 1, node.endIndex - 1];
    if (start === end) return [[span(start, end, ' ')]];
    const first = node.text.charAt(1);
    const other = first === first.toLowerCase() ? first.toUpperCase() : first.toLowerCase();
    return [[other === first ? span(end - 1, end) : span(start, start + 1, other)]];
  },
  negation(node, language) {
    const [operand] = partsOf(node);
    if (operand && /^(unary_expression|not_operator)$/.test(node.type) && /^(!|not\b|-)/.test(node.text)) {
      return [[span(node.startIndex, operand.startIndex)]];
    }
    const condition = /^(if|elif|ternary)_/.test(node.type) ? node.childForFieldName('condition') : null;
    const test = condition?.type === 'parenthesized_expression' ? condition.firstNamedChild : condition;
    if (!test) return [];
    const not = language === 'python' ? 'not (' : '!(';
    return [[span(test.startIndex, test.startIndex, not), span(test.endIndex, test.endIndex, ')')]];
  },
  'dropped operand'(node) {
    if (node.type === 'await_expression') return [[span(node.startIndex, node.startIndex + 'await '.length)]];
    return /^(&&|\|\||\?\?|and|or|\+|-|\^)$/.test(operatorOf(node)?.text ?? '')
      ? dropEach(partsOf(node))
      : [];
  },
  'dropped statement'(node) {
    if (!SIMPLE_STATEMENT.test(node.type) || node.childForFieldName('alternative')) return [];
    const before = node.previousSibling;
    const alone = node.parent?.namedChildCount === 1 && node.parent.type === 'block' && !before;
    return [[alone ? replace(node, 'pass') : span(before?.endIndex ?? node.startIndex, node.endIndex)]];
  },
  'dropped argument': (node) =>
    /^(arguments|argument_list)$/.test(node.type) ? dropEach(partsOf(node)) : [],
  'dropped entry': (node) =>
    /^(object|array|tuple|list|dictionary|literal_value)$/.test(node.type) ? dropEach(partsOf(node)) : [],
  'swapped arguments': (node) =>
    /^(arguments|argument_list|array|tuple)$/.test(node.type) ? swapEach(node, partsOf(node)) : [],
  'swapped statements': (node) =>
    /^(statement_block|block|statement_list)$/.test(node.type) ? swapEach(node, partsOf(node)) : [],
  regex: (node) =>
    /^(regex|raw_string_literal)$/.test(node.type)
      ? REGEX_TWEAKS.flatMap(([pattern, text]) =>
          [...node.text.matchAll(pattern)].map(({ index, 0: found }) => [
            span(node.startIndex + index, node.startIndex + index + found.length, text),
          ]),
        )
      : [],
  'similar name': (node) => (/identifier$/.test(node.type) ? reworded(node, SIMILAR) : []),
};
