import type { Node } from 'web-tree-sitter';
import { NOT_TAKEN, ON_BOUNDARY, TAKEN, TRACER } from '../job.ts';
import { FUNCTIONS, isDirective, operatorOf, partsOf, type Stretch } from './syntax.ts';
import { around, type Wrap } from './wraps.ts';

/** A place where traced code reports. Its stretch is what must have changed for it to count as changed. */
export interface Site extends Stretch {
  kind: 'statement' | 'condition' | 'comparison' | 'inspection';
  line: number;
  text: string;
  /** The whole condition that it is part of, without layout. */
  context: string;
  /** The outcomes that show it fully tried. */
  outcomes: number;
}

const ORDERINGS: string[] = ['<', '<=', '>', '>='];
const EQUALITIES: string[] = ['==', '===', '!=', '!==', 'in'];
const LOGICAL: string[] = ['&&', '||', '??'];
const TESTING: string[] = [
  'if_statement',
  'while_statement',
  'do_statement',
  'for_statement',
  'ternary_expression',
];
/** What may be a caller's own value, unlike the result of a comparison or a call. */
const HELD = /^(identifier|(member|subscript|non_null|assignment)_expression)$/;
const RUNNING =
  /^((expression|if|for|for_in|while|do|switch|try|return|throw|break|continue|labeled)_statement|(lexical|variable)_declaration)$/;

function isLogical(node: Node): boolean {
  return node.type === 'binary_expression' && LOGICAL.includes(operatorOf(node));
}

function isTransparent(node: Node): boolean {
  return (
    node.type === 'parenthesized_expression' || (node.type === 'unary_expression' && operatorOf(node) === '!')
  );
}

function wholeCondition(node: Node): Node {
  const { parent } = node;
  return parent && (isLogical(parent) || isTransparent(parent)) ? wholeCondition(parent) : node;
}

/** As a statement, `a && b()` is `if (a) b()`. */
function testedPart(node: Node): Node {
  const isIf = isLogical(node) && node.parent?.type === 'expression_statement';
  return (isIf && node.childForFieldName('left')) || node;
}

/** Finds the sites of one file, numbered from `first`, and the wraps that make them report. */
export class SiteFinder {
  readonly sites: Site[] = [];
  readonly wraps: Wrap[] = [];
  private readonly tested = new Set<number>();

  constructor(
    root: Node,
    private readonly first: number,
  ) {
    const all = (...types: string[]): Node[] => root.descendantsOfType(types);
    for (const block of all('statement_block', 'switch_case', 'switch_default')) this.statementsOf(block);
    for (const node of all(...TESTING, 'for_in_statement', 'else_clause')) this.branchesOf(node);
    for (const arrow of all('arrow_function')) this.arm(arrow.childForFieldName('body'));
    for (const node of all('assignment_pattern', 'object_assignment_pattern'))
      this.arm(node.childForFieldName('right'), 'defaulted');
    for (const node of all('required_parameter', 'optional_parameter'))
      this.arm(node.childForFieldName('value'), 'defaulted');
    const binaries = all('binary_expression');
    for (const node of binaries.filter(isLogical)) this.logical(node);
    for (const node of all('member_expression', 'subscript_expression')) this.optional(node);
    for (const node of binaries) this.comparison(node);
    for (const node of all('unary_expression', 'call_expression')) this.inspection(node);
  }

  private add(kind: Site['kind'], node: Node, outcomes: number, scope: Node = node): number {
    const context = kind === 'statement' ? '' : testedPart(scope).text.replace(/[\s()]+/g, '');
    const text = node.text.slice(0, 200);
    const line = node.startPosition.row + 1;
    this.sites.push({ kind, start: scope.startIndex, end: scope.endIndex, line, text, context, outcomes });
    return this.first + this.sites.length - 1;
  }

  private statementsOf(block: Node): void {
    for (const statement of partsOf(block)) {
      if (!RUNNING.test(statement.type) || isDirective(statement)) continue;
      this.wraps.push(around(statement, `;${TRACER}.reach(${this.add('statement', statement, TAKEN)});`, ''));
    }
  }

  private branchesOf(node: Node): void {
    const field = (name: string): Node | null => node.childForFieldName(name);
    const condition = field('condition');
    if (condition?.type === 'expression_statement') this.test(partsOf(condition)[0]);
    else if (condition?.isNamed && condition.type !== 'empty_statement') this.test(condition);
    if (node.type === 'ternary_expression') {
      for (const name of ['consequence', 'alternative']) this.arm(field(name));
      return;
    }
    const body = node.type === 'else_clause' ? partsOf(node)[0] : (field('consequence') ?? field('body'));
    // An empty loop must report too, or nothing could end it.
    if (!body || (body.type === 'statement_block' && partsOf(body).length > 0)) return;
    this.wraps.push(around(body, `{${TRACER}.reach(${this.add('statement', body, TAKEN)});`, '}'));
  }

  /** An expression that is not always evaluated. A function is left bare, to keep its name. */
  private arm(node: Node | null, method: 'reach' | 'defaulted' = 'reach'): void {
    if (!node || node.type === 'statement_block' || FUNCTIONS.includes(node.type)) return;
    this.wraps.push(around(node, `(${TRACER}.${method}(${this.add('statement', node, TAKEN)}), `, ')'));
  }

  private test(node: Node | null | undefined): void {
    if (!node || this.tested.has(node.id) || /^(true|false|number)$/.test(node.type)) return;
    this.tested.add(node.id);
    if (isTransparent(node)) this.test(partsOf(node)[0]);
    else if (isLogical(node) && operatorOf(node) !== '??') for (const part of partsOf(node)) this.test(part);
    else if (!/^(object|array|string)$/.test(node.type))
      this.condition(node, HELD.test(node.type) ? 'truthy' : 'holds', wholeCondition(node));
  }

  private condition(node: Node, method: 'truthy' | 'holds' | 'present', scope: Node): void {
    const site = this.add('condition', node, TAKEN | NOT_TAKEN, scope);
    this.wraps.push(around(node, ` ${TRACER}.${method}(${site}, (`, '))'));
  }

  private logical(node: Node): void {
    const [left, right] = [node.childForFieldName('left'), node.childForFieldName('right')];
    if (left && operatorOf(node) === '??') this.condition(left, 'present', wholeCondition(node));
    else this.test(left);
    if (right && !this.tested.has(right.id)) this.arm(right);
  }

  private optional(node: Node): void {
    const mark = node.children.find(({ type }) => type === 'optional_chain' || type === '?.');
    const object = node.childForFieldName('object');
    if (mark && object) this.condition(object, 'present', mark);
  }

  private comparison(node: Node): void {
    const [left, right] = [node.childForFieldName('left'), node.childForFieldName('right')];
    const operator = operatorOf(node);
    if (!left || !right || left.type === 'private_property_identifier') return;
    if (operator === 'instanceof') this.inspect(left, node);
    const orders = ORDERINGS.includes(operator);
    if (!orders && !EQUALITIES.includes(operator)) return;
    const site = this.add('comparison', node, orders ? ON_BOUNDARY : 0);
    this.wraps.push(
      around(left, ` ${TRACER}.left(`, ')'),
      around(right, ` ${TRACER}.${orders ? 'ordered' : 'equated'}(${site}, `, ')'),
    );
  }

  private inspect(operand: Node, node: Node): void {
    const site = this.add('inspection', node, 0, wholeCondition(node.parent ?? node));
    // `typeof` may be asked of a name that does not exist.
    const guard =
      operand.type === 'identifier' ? `typeof ${operand.text} === "undefined" ? undefined : ` : '';
    this.wraps.push(around(operand, ` ${TRACER}.inspected(${site}, ${guard}`, ')'));
  }

  private inspection(node: Node): void {
    const operand =
      node.childForFieldName('function')?.text === 'Array.isArray'
        ? partsOf(node.childForFieldName('arguments'))[0]
        : operatorOf(node) === 'typeof' && node.childForFieldName('argument');
    if (operand && operand.type !== 'spread_element') this.inspect(operand, node);
  }
}
