import type { Node } from 'web-tree-sitter';
import { unquoted } from '../../../../analysis/modules/javascript/reading/source.ts';
import { nameOf, partsOf } from '../../../../analysis/modules/shared/syntax.ts';
import { type Export, exportAt, field } from '../dialect.ts';
import { assignedValue, declaredBy, described, unwrapped } from './declarations.ts';

const MODULE_EXPORTS: RegExp = /^(module\.)?exports(?=\.|$)/;

/** `a.b = value` at the top level. Each name of `var a = b = value` has one. */
interface Assignment {
  target: string;
  value: Node | undefined;
  place: Node;
  /** The variable that the same statement declares. */
  local?: string;
}

function assignmentsIn(node: Node | undefined, local?: string): Assignment[] {
  if (!node) return [];
  if (/^(expression_statement|(lexical|variable)_declaration)$/.test(node.type))
    return partsOf(node).flatMap((part) => assignmentsIn(part));
  if (node.type === 'variable_declarator') return assignmentsIn(field(node, 'value'), nameOf(node));
  if (node.type !== 'assignment_expression') return [];
  const target = (field(node, 'left')?.text ?? '').replace('.prototype.', '.');
  return [
    { target, value: assignedValue(node), place: node, local },
    ...assignmentsIn(field(node, 'right'), local),
  ];
}

/** A top-level name with its members, under the name by which it is exported. */
function renamed(locals: Export[], local: string, place: Node, name: string): Export[] {
  const found = locals
    .filter((each) => `${each.name}.`.startsWith(`${local}.`))
    .map((each) => ({ ...each, name: name + each.name.slice(local.length) }));
  return found.length > 0 ? found : [exportAt(place, name)];
}

function valueAs(locals: Export[], value: Node | undefined, place: Node, name: string): Export[] {
  return value?.type.endsWith('identifier')
    ? renamed(locals, value.text, place, name)
    : described(value, place, name);
}

function exportedBy(node: Node, locals: Export[]): Export[] {
  const [declaration, [clause]] = [field(node, 'declaration'), partsOf(node)];
  if (node.children.some(({ type }) => type === 'default' || type === '='))
    return valueAs(
      locals,
      field(declaration, 'name') ?? unwrapped(field(node, 'value') ?? clause),
      node,
      'default',
    );
  if (declaration) {
    const names = new Set(declaredBy(declaration).map(({ name }) => name.replace(/\..*/, '')));
    return [...names].flatMap((name) => renamed(locals, name, node, name));
  }
  const module = unquoted(field(node, 'source')?.text ?? '');
  if (clause?.type === 'export_clause')
    return partsOf(clause).flatMap((item) => {
      const [name, alias] = [nameOf(item), field(item, 'alias')?.text ?? nameOf(item)];
      return module ? exportAt(item, alias, { from: { module, name } }) : renamed(locals, name, item, alias);
    });
  if (!module) return [];
  return clause?.type === 'namespace_export'
    ? [exportAt(node, clause.lastChild?.text ?? '', { from: { module } })]
    : [exportAt(node, '*', { from: { module, name: '*' } })];
}

function propertyOf(node: Node, locals: Export[]): Export[] {
  if (node.type === 'spread_element')
    return valueAs(locals, partsOf(node)[0], node, '*').flatMap(({ from }) =>
      from ? exportAt(node, '*', { from: { module: from.module, name: '*' } }) : [],
    );
  const name = unquoted((field(node, 'key') ?? field(node, 'name') ?? node).text);
  return valueAs(locals, unwrapped(field(node, 'value')) ?? node, node, name);
}

function assignedExports({ target, value, place, local }: Assignment, locals: Export[]): Export[] {
  const name = target.replace(MODULE_EXPORTS, 'default');
  if (name !== 'default') return valueAs(locals, value, place, name);
  const own = local ? renamed(locals, local, place, name) : valueAs(locals, value, place, name);
  if (value?.type !== 'object') return own;
  return [
    ...own.filter((each) => each.name !== name),
    ...partsOf(value).flatMap((each) => propertyOf(each, locals)),
  ];
}

/** In CommonJS, the members of `module.exports` are the named exports. */
export function readExports(root: Node): Export[] {
  const statements = partsOf(root);
  const assignments = statements.flatMap((node) => assignmentsIn(node));
  const declared = statements.flatMap(declaredBy);
  const members = assignments.filter(({ target }) => /^[\w$]+(\.[a-z$][\w$]*)+$/i.test(target));
  const locals = [
    ...declared,
    ...members.flatMap(({ target, value, place }) => valueAs(declared, value, place, target)),
  ];
  const commonJs = assignments
    .filter(({ target }) => MODULE_EXPORTS.test(target))
    .flatMap((assignment) => assignedExports(assignment, locals))
    .map((each) => ({ ...each, name: each.name.replace(/^default\./, '') }));
  const exported = statements.filter(({ type }) => type === 'export_statement');
  return [...commonJs, ...exported.flatMap((node) => exportedBy(node, locals))];
}
