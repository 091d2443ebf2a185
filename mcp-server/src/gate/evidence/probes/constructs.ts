import { bare, field, fields, partsOf, type Syntax, within } from './syntax.ts';

// What the grammars of the languages that are read in full have in common.

export const LOOP: RegExp = /^((for|for_in|enhanced_for|while|do)_statement|(for|while|loop)_expression)$/;
export const CHOICE: RegExp = /^(if_(statement|expression)|elif_clause|(ternary|conditional)_expression)$/;
const BINARY: RegExp = /^(binary_(expression|operator)|(boolean|comparison)_operator)$/;
export const CALL: RegExp = /^(call|call_expression|method_invocation)$/;
export const MEMBER: RegExp = /^((member|selector|field)_expression|attribute|field_access)$/;
export const INDEX: RegExp = /^((index|subscript)_expression|subscript|array_access)$/;
export const ASSIGNMENT: RegExp =
  /^((augmented_)?assignment(_expression)?|assignment_statement|compound_assignment_expr)$/;
export const STEP: RegExp = /^(update_expression|(inc|dec)_statement)$/;
export const NAME: RegExp = /^(identifier|self|this|shorthand_property_identifier(_pattern)?)$/;
export const COMPARISON: RegExp = /^([<>]=?|[=!]==?|is|is not)$/;

const DECLARES_A_NAME: RegExp =
  /^(variable_declarator|assignment|((generator_)?function|class)_(declaration|definition))$/;

export interface Binary {
  left: Syntax;
  operator: string;
  right: Syntax;
}

/** Not for a chain such as `a < b < c`. */
export function binaryOf(node: Syntax): Binary | undefined {
  const [left, right, third] = BINARY.test(node.type) ? partsOf(node) : [];
  if (!left || !right || third) return undefined;
  const words = node.children.filter(({ isNamed }) => !isNamed);
  return { left, right, operator: words.map(({ text }) => text.replace(/\s+/g, ' ')).join(' ') };
}

export interface Call {
  name: string;
  /** What stands before the dot. */
  receiver?: Syntax;
  callee: Syntax;
  args: Syntax[];
}

export function callOf(node: Syntax): Call | undefined {
  const [callee, list] = [field(node, 'function', 'name'), field(node, 'arguments')];
  if (!CALL.test(node.type) || !callee || !list) return undefined;
  const args = /^argument/.test(list.type) ? partsOf(list) : [list];
  const parts = partsOf(callee);
  if (MEMBER.test(callee.type)) return { name: parts.at(-1)?.text ?? '', receiver: parts[0], callee, args };
  const name = (callee.type === 'scoped_identifier' ? parts.at(-1) : callee)?.text ?? '';
  return { name, receiver: field(node, 'object'), callee, args };
}

export function conditionOf(node: Syntax): Syntax | undefined {
  if (node.type === 'conditional_expression') return partsOf(node)[1];
  return CHOICE.test(node.type) ? field(node, 'condition') : undefined;
}

/** What an assignment or a step writes to. */
export function targetOf(node: Syntax): Syntax | undefined {
  if (ASSIGNMENT.test(node.type) || /^(range_clause|for(_in)?_statement)$/.test(node.type))
    return field(node, 'left');
  return STEP.test(node.type) || node.type === 'named_expression' ? partsOf(node)[0] : undefined;
}

/** The variables that are given a value somewhere in a node. */
export function assignedIn(node: Syntax): string[] {
  const isPlace = ({ type }: Syntax): boolean => MEMBER.test(type) || INDEX.test(type);
  const names = within(node)
    .flatMap((each) => targetOf(each) ?? [])
    .flatMap((target) => (isPlace(target) ? [] : within(target, (inner) => !isPlace(inner))))
    .filter(({ type }) => NAME.test(type));
  return [...new Set(names.map(({ text }) => text))];
}

export interface Parameter {
  /** Absent where it has a pattern or a default, or takes the rest. */
  name?: Syntax;
  type?: string;
  /** All of it, as it is written. */
  entry: Syntax;
}

function parametersIn(entry: Syntax): Omit<Parameter, 'entry'>[] {
  const type = field(entry, 'type')?.text;
  if (entry.type === 'identifier') return [{ name: entry }];
  if (entry.type === 'self_parameter') return [{ name: partsOf(entry).at(-1) }];
  if (!/^((formal|required|typed)_)?parameter(_declaration)?$/.test(entry.type) || field(entry, 'value'))
    return [{}];
  const names = [...fields(entry, 'name'), ...fields(entry, 'pattern')];
  return (names.length > 0 ? names : partsOf(entry).slice(0, 1)).map((name) =>
    bare(name).type === 'identifier' ? { name, type } : {},
  );
}

export function parametersOf(list: Syntax | undefined): Parameter[] {
  const entries = list?.type === 'identifier' ? [list] : partsOf(list);
  return entries.flatMap((entry) => parametersIn(entry).map((parameter) => ({ ...parameter, entry })));
}

/** The innermost function that holds a node. */
export function functionOf(node: Syntax): Syntax {
  return node.isFunction || !node.parent ? node : functionOf(node.parent);
}

export function isInLoop({ parent }: Syntax): boolean {
  return !!parent && !parent.isFunction && (LOOP.test(parent.type) || isInLoop(parent));
}

/** The names that a JavaScript or Python function makes its own, anywhere in its body. */
export function declaredIn(definition: Syntax): string[] {
  const inner = within(field(definition, 'body') ?? definition, ({ isFunction }) => !isFunction);
  return inner
    .flatMap((node) => (DECLARES_A_NAME.test(node.type) ? (field(node, 'name', 'left') ?? []) : []))
    .flatMap((target) => within(target, ({ type }) => !MEMBER.test(type) && !INDEX.test(type)))
    .filter(
      ({ type, parent }) =>
        NAME.test(type) && !MEMBER.test(parent?.type ?? '') && !INDEX.test(parent?.type ?? ''),
    )
    .map(({ text }) => text);
}

export function isAsync(definition: Syntax): boolean {
  return definition.children.some(({ type }) => type === 'async');
}

/** Those of a function, with Go's receiver first. */
export function inputsOf(definition: Syntax): Parameter[] {
  return [field(definition, 'receiver'), field(definition, 'parameters', 'parameter')].flatMap(parametersOf);
}
