import { field, parts, type Syntax } from './syntax.ts';

// The five grammars spell the same few constructs with different node types and fields.

export const FUNCTION: RegExp =
  /^((generator_)?function(_declaration|_expression|_definition|_item)?|arrow_function|lambda(_expression)?|method_(definition|declaration)|constructor_declaration|func_literal|closure_expression)$/;
export const BLOCK: RegExp = /^(statement_block|block|statement_list|class_body|declaration_list)$/;
export const LIST: RegExp =
  /^(array|list|tuple|set|object|dictionary|expression_list|literal_value|(array|tuple)_expression|\w*array_initializer)$/;
export const NAME: RegExp = /^(\w*identifier(_pattern)?|self|this)$/;
export const LOOP: RegExp = /^(for|for_in|enhanced_for|while|do)_statement$|^(for|while|loop)_expression$/;
export const JUMP: RegExp = /^(return|continue|break)_(statement|expression)$/;
const MEMBER: RegExp =
  /^(member_expression|attribute|selector_expression|field_expression|scoped_(type_)?identifier|field_access|qualified_type)$/;
const CALL: RegExp = /^(call|call_expression|new_expression|method_invocation|object_creation_expression)$/;
const DECLARATION: RegExp =
  /^(variable_declarator|short_var_declaration|(var|const)_spec|let_declaration|(const|static)_item|resource)$/;
const ASSIGNMENT: RegExp = /^((augmented_)?assignment(_expression|_statement)?|compound_assignment_expr)$/;

export interface Binding {
  target: Syntax;
  value?: Syntax;
  declares: boolean;
  /** As `+=` does. */
  updates: boolean;
}

export function memberParts(node: Syntax): [object: Syntax, name: string] | undefined {
  if (!MEMBER.test(node.type) && !(node.type === 'method_invocation' && field(node, 'object')))
    return undefined;
  const object = field(node, 'object', 'operand', 'value', 'path', 'package');
  const name = field(node, 'property', 'attribute', 'field', 'name');
  return object && name && [object, name.text];
}

export function isCall(node: Syntax): boolean {
  return CALL.test(node.type);
}

export function calleeOf(call: Syntax): Syntax | undefined {
  return field(call, 'function', 'constructor', 'name', 'type');
}

export function argumentsOf(call: Syntax): Syntax[] {
  const list = field(call, 'arguments');
  return list && !list.type.startsWith('argument') ? [list] : parts(list);
}

export function bindingOf(node: Syntax): Binding | undefined {
  const declares = DECLARATION.test(node.type);
  const target = (declares || ASSIGNMENT.test(node.type)) && field(node, 'left', 'name', 'pattern');
  if (!target) return undefined;
  const updates = (field(node, 'operator')?.text ?? '=') !== '=';
  return { target, value: field(node, 'right', 'value'), declares, updates };
}

export interface Parameter {
  pattern: Syntax;
  fallback?: Syntax;
}

export function parametersOf(callable: Syntax): Parameter[] {
  const list = field(callable, 'parameters', 'parameter');
  return (list?.type === 'identifier' ? [list] : parts(list)).flatMap((node) => {
    const fallback = field(node, 'value', 'right');
    const named = node.children.filter((child) => /^(name|pattern|left)$/.test(child.field ?? ''));
    const patterns =
      named.length > 0 ? named : node.type === 'typed_parameter' ? parts(node).slice(0, 1) : [node];
    return patterns
      .filter(({ text }) => !/^(&?(mut )?self|cls)$/.test(text))
      .map((pattern) => ({ pattern, fallback }));
  });
}

/** The variable that `a.b[c].d` starts from. */
export function rootOf(node: Syntax): Syntax {
  const isPart = memberParts(node) || /subscript|index_expression|array_access/.test(node.type);
  const inner = isPart && parts(node)[0];
  return inner && !/^(self|this|cls)$/.test(inner.text) ? rootOf(inner) : node;
}
