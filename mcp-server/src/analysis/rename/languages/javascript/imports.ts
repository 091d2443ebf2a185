import type { Node } from 'web-tree-sitter';
import type { Rules } from '../../scopes/language.ts';
import { ANY, type Expression, member, type Scope, UNKNOWN } from '../../scopes/model.ts';
import { childOf, field, parts, type Walker } from '../../scopes/walker.ts';
import { expressionOf, isExportsObject, literalOf } from './expressions.ts';

export function noteSpecifier(walker: Walker, node: Node | undefined, isUrl: boolean = false): Expression {
  const text = literalOf(node);
  if (!node || text === undefined) return UNKNOWN;
  walker.file.specifiers.push({ text, start: node.startIndex + 1, end: node.endIndex - 1, isUrl });
  return walker.module(text);
}

function exportDefault(walker: Walker, start: number, alias: Expression): void {
  walker.bind('default', start, walker.file.exports, { alias, space: ANY, borrowed: true });
}

/** Exports whatever the declaration has just bound at the top of the file. */
function exportDeclared(walker: Walker, since: number, isDefault: boolean): void {
  const { top, exports } = walker.file;
  for (const { name, start, means: alias, before, declares } of walker.declarations.slice(since)) {
    if (declares?.scope !== top) continue;
    if (isDefault) exportDefault(walker, start, alias);
    else {
      walker.bind(name, start, exports, { alias, space: ANY, borrowed: true });
      walker.record({ name, start, means: member(exports, name), before });
    }
  }
}

function exportProperty(walker: Walker, name: Node | undefined, value: Node | undefined, scope: Scope): void {
  const source = expressionOf(walker, value, scope);
  const borrowed =
    name?.text === (source.kind === 'name' || source.kind === 'member' ? source.name : undefined);
  walker.declare(name, walker.file.exports, { alias: source, borrowed, space: ANY });
}

/** Handles an assignment to `module.exports` or to a property of it, and says whether this was one. */
export function exportAssigned(
  walker: Walker,
  left: Node | undefined,
  right: Node | undefined,
  scope: Scope,
): boolean {
  const { exports } = walker.file;
  if (left?.type === 'member_expression' && isExportsObject(field(left, 'object'), scope)) {
    exportProperty(walker, field(left, 'property'), right, scope);
    walker.visit(right, scope);
    return true;
  }
  if (!right || !isExportsObject(left, scope)) return false;
  if (right.type !== 'object') {
    const source = expressionOf(walker, right, scope);
    exportDefault(walker, right.startIndex, source);
    exports.wildcards.push(source);
    return false;
  }
  exportMembers(walker, right, scope);
  return true;
}

/** `module.exports = { … }`. */
function exportMembers(walker: Walker, object: Node, scope: Scope): void {
  const { exports } = walker.file;
  for (const part of parts(object)) {
    const key = field(part, 'key') ?? field(part, 'name');
    if (part.type === 'shorthand_property_identifier') {
      const source = walker.name(part, scope);
      walker.use(part, source, { before: `${part.text}: ` });
      walker.declare(part, exports, { alias: source, borrowed: true, space: ANY, after: `: ${part.text}` });
      continue;
    }
    if (key?.type === 'property_identifier') exportProperty(walker, key, field(part, 'value'), scope);
    if (part.type === 'spread_element') exports.wildcards.push(expressionOf(walker, parts(part)[0], scope));
    walker.visit(part, scope);
  }
}

/** An `export` of a declaration or of a value. */
function exportCode(walker: Walker, node: Node, scope: Scope, declaration: Node | undefined): void {
  const { top, exports } = walker.file;
  const since = walker.declarations.length;
  const value = declaration ? undefined : parts(node).at(-1);
  if (value?.type === 'identifier') walker.use(value, walker.name(value, scope, ANY));
  else walker.inside(node, scope);
  if (scope !== top) return;
  if (declaration) exportDeclared(walker, since, childOf(node, 'default') !== undefined);
  else exportDefault(walker, node.startIndex, expressionOf(walker, value, scope, ANY));
  if (childOf(node, '=')) exports.wildcards.push(expressionOf(walker, value, scope, ANY));
}

export const IMPORTS: Rules = {
  program(walker, node, scope): void {
    walker.file.exports = walker.open(node, undefined, 'module');
    walker.inside(node, scope);
  },
  import_statement(walker, node, scope): void {
    const clause = childOf(node, 'import_clause') ?? childOf(node, 'import_require_clause');
    const source = noteSpecifier(walker, field(node, 'source') ?? field(clause, 'source'));
    const declare = (name: Node | undefined, alias: Expression): unknown =>
      walker.declare(name, scope, { alias, borrowed: true, space: ANY });
    declare(
      childOf(clause, 'identifier'),
      clause?.type === 'import_clause' ? member(source, 'default') : source,
    );
    declare(parts(childOf(clause, 'namespace_import'))[0], source);
    for (const specifier of parts(childOf(clause, 'named_imports'))) {
      const name = field(specifier, 'name');
      if (name) walker.borrow(name, field(specifier, 'alias'), member(source, name.text), scope);
    }
  },
  import_alias(walker, node, scope): void {
    const [name, source] = parts(node);
    walker.declare(name, scope, { alias: expressionOf(walker, source, scope, ANY), space: ANY });
    walker.visit(source, scope);
  },
  export_statement(walker, node, scope): void {
    const { top, exports } = walker.file;
    const [declaration, clause, from] = [
      field(node, 'declaration'),
      childOf(node, 'export_clause'),
      field(node, 'source'),
    ];
    const source = from && noteSpecifier(walker, from);
    const [whole, into] = [
      childOf(node, 'namespace_export'),
      scope === top ? exports : walker.open(node, undefined),
    ];
    for (const specifier of parts(clause)) {
      const name = field(specifier, 'name');
      if (name)
        walker.borrow(
          name,
          field(specifier, 'alias'),
          source ? member(source, name.text) : walker.name(name, scope, ANY),
          into,
        );
    }
    if (source && whole) walker.declare(parts(whole)[0], into, { alias: source, space: ANY });
    else if (source && !clause) into.wildcards.push(source);
    if (!source && !clause) exportCode(walker, node, scope, declaration);
  },
};
