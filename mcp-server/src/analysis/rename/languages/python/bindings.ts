import type { Node } from 'web-tree-sitter';
import { each, type Rules } from '../../scopes/language.ts';
import { type Binding, type Expression, enclosing, type Scope, VALUE } from '../../scopes/model.ts';
import { type Facts, field, fields, parts, type Walker } from '../../scopes/walker.ts';
import { expressionOf, outsideClass } from './expressions.ts';

const UNPACKING: RegExp =
  /^(pattern_list|expression_list|tuple|list|parenthesized_expression|as_pattern_target|(tuple|list|list_splat|dictionary_splat)_pattern|list_splat)$/;

/** Binds a name where Python would. `end` is where it starts to count in a class, whose body runs in order. */
export function bindName(
  walker: Walker,
  node: Node | undefined,
  scope: Scope,
  end: number,
  facts: Facts = {},
): Binding | undefined {
  if (!node) return undefined;
  const outer = scope.outer?.get(node.text);
  if (outer === 'nonlocal') {
    walker.use(node, walker.name(node, scope), { before: facts.before });
    return undefined;
  }
  const into = outer ? walker.file.top : scope;
  const visibleFrom = into.role === 'class' ? end : undefined;
  return walker.declare(node, into, {
    space: VALUE,
    visibleFrom,
    isPrivate: node.text.startsWith('_'),
    ...facts,
  });
}

function bindTarget(
  walker: Walker,
  node: Node | undefined,
  scope: Scope,
  end: number,
  value?: Expression,
): void {
  if (!node) return;
  const receiver = field(node, 'object');
  const self = receiver && enclosing(scope, 'function').bindings.get(receiver.text)?.[0]?.value;
  if (node.type === 'identifier') bindName(walker, node, scope, end, { value });
  else if (UNPACKING.test(node.type)) for (const part of parts(node)) bindTarget(walker, part, scope, end);
  else if (self?.kind === 'scope') {
    walker.visit(receiver, scope);
    walker.declare(field(node, 'attribute'), self, { value, visibleFrom: self.end });
  } else walker.visit(node, scope);
}

function openDefinition(walker: Walker, node: Node, scope: Scope, role: Scope['role']): [Scope, Scope] {
  const generics = field(node, 'type_parameters');
  const header = generics ? walker.open(node, scope) : scope;
  for (const generic of parts(generics)) {
    const [name, ...bounds] = generic.descendantsOfType('identifier');
    walker.declare(name, header);
    for (const bound of bounds) walker.visit(bound, header);
  }
  const around = generics ? { ...header, parent: outsideClass(scope) } : outsideClass(scope);
  return [header, walker.open(node, around, role)];
}

function decoratorsOf({ parent }: Node): string {
  if (parent?.type !== 'decorated_definition') return '';
  return parts(parent)
    .slice(0, -1)
    .map(({ text }) => text)
    .join();
}

function walkFunction(walker: Walker, node: Node, scope: Scope): void {
  const [header, inner] = openDefinition(walker, node, scope, 'function');
  const name = field(node, 'name');
  const decorators = decoratorsOf(node);
  const isMethod = name && scope.role === 'class' && !decorators.includes('staticmethod');
  const takesFixtures = name?.text.startsWith('test') || decorators.includes('fixture');
  bindName(walker, name, scope, node.endIndex, {
    parameters: inner,
    isFixture: decorators.includes('fixture'),
  });
  if (isMethod)
    walker.bind('super', inner.start, inner, {
      value: { ...walker.open(node, undefined, 'class'), bases: scope.bases },
    });
  for (const [index, parameter] of parts(field(node, 'parameters')).entries()) {
    const target = parameter.type === 'identifier' ? parameter : parts(parameter)[0];
    const type = field(parameter, 'type');
    const isPlain = target?.type === 'identifier' && !parameter.type.includes('splat');
    const value = isMethod && index === 0 ? scope : type && expressionOf(walker, type, header);
    if (isPlain) walker.declare(target, inner, { isParameter: true, value });
    else bindTarget(walker, target, inner, 0);
    if (isPlain && takesFixtures) walker.use(target, { kind: 'unknown', why: 'fixture' });
    walker.inside(parameter, header, target);
  }
  walker.visit(field(node, 'return_type'), header);
  walker.visit(field(node, 'body'), inner);
}

function walkPattern(walker: Walker, node: Node, scope: Scope, owner?: Expression): void {
  const [head, ...rest] = parts(node);
  if (node.type === 'identifier') bindName(walker, node, scope, node.endIndex);
  else if (node.type === 'dotted_name' && rest.length > 0) walker.visit(node, scope);
  else if (node.type === 'class_pattern' && head) {
    walker.visit(head, scope);
    for (const part of rest)
      walkPattern(walker, part, scope, parts(head).length === 1 ? walker.name(head, scope) : undefined);
  } else if (node.type === 'keyword_pattern' && head) {
    walker.use(head, {
      kind: 'member',
      of: owner ?? { kind: 'unknown', why: 'receiver' },
      name: head.text,
      space: VALUE,
    });
    for (const part of rest) walkPattern(walker, part, scope);
  } else for (const part of parts(node)) walkPattern(walker, part, scope, owner);
}

/** The strings of `__all__` are references. */
function listNames(walker: Walker, list: Node | undefined, scope: Scope): void {
  const items = list && /^(list|tuple|expression_list)$/.test(list.type) ? parts(list) : [];
  for (const name of items.flatMap((item) =>
    item.type === 'string' ? item.descendantsOfType('string_content') : [],
  )) {
    scope.listed = (scope.listed ?? new Set()).add(name.text);
    walker.use(name, walker.name(name, scope));
  }
}

export const BINDINGS: Rules = {
  ...each('function_definition lambda', walkFunction),
  class_definition(walker, node, scope): void {
    const [header, members] = openDefinition(walker, node, scope, 'class');
    const bases = parts(field(node, 'superclasses')).filter(
      ({ type, text }) => type !== 'keyword_argument' && text !== 'object',
    );
    members.owner = field(node, 'name')?.text;
    members.bases = bases.map((base) => expressionOf(walker, field(base, 'value') ?? base, header));
    members.isInterface = bases.some(({ text }) => /\bProtocol\b/.test(text));
    bindName(walker, field(node, 'name'), scope, node.endIndex, { members });
    walker.visit(field(node, 'superclasses'), header);
    walker.visit(field(node, 'body'), members);
  },
  ...each('assignment augmented_assignment for_statement', (walker, node, scope) => {
    const [left, right] = [field(node, 'left'), field(node, 'right')];
    const value =
      node.type === 'assignment' ? expressionOf(walker, field(node, 'type') ?? right, scope) : undefined;
    if (left?.text === '__all__' && scope === walker.file.top) listNames(walker, right, scope);
    bindTarget(walker, left, scope, right?.endIndex ?? node.endIndex, value);
    walker.inside(node, scope, left);
  }),
  as_pattern_target: (walker, node, scope): void => bindTarget(walker, node, scope, node.endIndex),
  named_expression(walker, node, scope): void {
    bindName(walker, field(node, 'name'), enclosing(scope, 'function', 'class'), node.endIndex);
    walker.visit(field(node, 'value'), scope);
  },
  type_alias_statement(walker, node, scope): void {
    const inner = walker.open(node, scope);
    const [name, ...generics] = field(node, 'left')?.descendantsOfType('identifier') ?? [];
    bindName(walker, name, scope, node.endIndex);
    for (const generic of generics) {
      if (/[[,*]\s*$/.test(walker.file.text.slice(node.startIndex, generic.startIndex)))
        walker.declare(generic, inner);
      else walker.visit(generic, inner);
    }
    walker.visit(field(node, 'right'), inner);
  },
  ...each(
    'list_comprehension set_comprehension dictionary_comprehension generator_expression',
    (walker, node, scope) => {
      const inner = walker.open(node, outsideClass(scope));
      const clauses = parts(node).filter(({ type }) => type === 'for_in_clause');
      for (const clause of clauses) {
        bindTarget(walker, field(clause, 'left'), inner, 0);
        // The first iterable alone is evaluated outside.
        for (const iterable of fields(clause, 'right'))
          walker.visit(iterable, clause === clauses[0] ? scope : inner);
      }
      walker.inside(node, inner, ...clauses);
    },
  ),
  ...each('global_statement nonlocal_statement', (walker, node, scope) => {
    scope.outer ??= new Map();
    for (const name of parts(node))
      scope.outer.set(name.text, node.type === 'global_statement' ? 'global' : 'nonlocal');
    walker.inside(node, scope);
  }),
  case_pattern: walkPattern,
};
