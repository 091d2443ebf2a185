import type { Node } from 'web-tree-sitter';
import { unquoted } from '../../../../analysis/modules/javascript/reading/source.ts';
import { nameOf, partsOf } from '../../../../analysis/modules/shared/syntax.ts';
import { type Export, exportAt, field, membersOf, type Parameter, spelling } from '../dialect.ts';

const WRAPPER: RegExp = /^(parenthesized|as|satisfies|non_null)_expression$/;
const REQUIRED: RegExp = /^require\(\s*['"]([^'"]+)['"]\s*\)(?:\.([\w$]+))?$/;
const HAS_MEMBERS: RegExp = /^(class|(abstract_)?class_declaration|(interface|enum)_declaration)$/;
const HIDDEN: RegExp = /^(private\b|(\w+ )*[#_])/;

export function unwrapped(node: Node | undefined): Node | undefined {
  return node && WRAPPER.test(node.type) ? unwrapped(partsOf(node)[0]) : node;
}

/** One spelling for `Array<T>` and `T[]`, and one order for a union. */
function typeOf(node: Node | undefined): string | undefined {
  if (node?.type === 'type_annotation') return typeOf(partsOf(node)[0]);
  const choices = (each: Node): string[] =>
    each.type === 'union_type' ? partsOf(each).flatMap(choices) : [spelling(each) ?? ''];
  return (
    node &&
    choices(node)
      .map((type) => type.replace(/\bArray < (\w+) >/g, '$1 [ ]'))
      .sort()
      .join(' | ')
  );
}

/** Without types, any argument may be left out. */
function parameterOf(node: Node): Parameter {
  const [name = ''] = /^[\w$]*/.exec((field(node, 'pattern') ?? node).text) ?? [];
  const optional = node.type !== 'required_parameter' || field(node, 'value') !== undefined;
  return { name, optional, rest: node.text.startsWith('...'), type: typeOf(field(node, 'type')) };
}

function memberOf(node: Node): Export[] {
  const key = field(node, 'name') ?? field(node, 'property') ?? (node.childCount === 0 ? node : undefined);
  if (!key || HIDDEN.test(node.text)) return [];
  const name = unquoted(key.text);
  if (node.children.some(({ type }) => type === 'get' || type === 'set')) return [exportAt(node, name)];
  return described(field(node, 'parameters') ? node : unwrapped(field(node, 'value')), node, name);
}

/** `value` under a name, with its members. `place` declares it. */
export function described(value: Node | undefined, place: Node, name: string): Export[] {
  const [, module, member] = value?.type.match(/^(call|member)_/) ? (REQUIRED.exec(value.text) ?? []) : [];
  if (module) return [exportAt(place, name, { from: { module, name: member } })];
  const [list, only] = [field(value, 'parameters'), field(value, 'parameter')];
  if (list || only) {
    const parameters = (only ? [only] : partsOf(list)).map(parameterOf);
    return [exportAt(place, name, { parameters, type: typeOf(field(value, 'return_type')) })];
  }
  const body =
    value?.type === 'object_type' ? value : HAS_MEMBERS.test(value?.type ?? '') && field(value, 'body');
  if (body) return [exportAt(place, name), ...membersOf(name, partsOf(body).flatMap(memberOf))];
  const isAlias = place.type === 'type_alias_declaration';
  return [exportAt(place, name, { type: typeOf(isAlias ? value : field(place, 'type')) })];
}

function destructured(pattern: Node, value: Node | undefined): Export[] {
  const [, module] = REQUIRED.exec(value?.text ?? '') ?? [];
  return partsOf(pattern).map((item) => {
    const from = module ? { module, name: (field(item, 'key') ?? item).text } : undefined;
    return exportAt(item, (field(item, 'value') ?? field(item, 'left') ?? item).text, { from });
  });
}

/** The value at the end of `a = b = value`. */
export function assignedValue(node: Node | undefined): Node | undefined {
  const value = unwrapped(node);
  return value?.type === 'assignment_expression' ? assignedValue(field(value, 'right')) : value;
}

function importedBy(node: Node): Export[] {
  const module = unquoted(field(node, 'source')?.text ?? '');
  return partsOf(partsOf(node)[0]).flatMap((part) => {
    if (part.type === 'identifier') return exportAt(part, part.text, { from: { module, name: 'default' } });
    if (part.type === 'namespace_import')
      return exportAt(part, part.lastChild?.text ?? '', { from: { module } });
    return partsOf(part).map((item) =>
      exportAt(item, field(item, 'alias')?.text ?? nameOf(item), { from: { module, name: nameOf(item) } }),
    );
  });
}

/** The names that a top-level statement binds, exported or not. */
export function declaredBy(node: Node | undefined): Export[] {
  if (!node) return [];
  const { type } = node;
  if (type === 'import_statement') return importedBy(node);
  if (type === 'export_statement') return declaredBy(field(node, 'declaration'));
  if (/^(lexical|variable|ambient)_declaration$|^expression_statement$/.test(type))
    return partsOf(node).flatMap(declaredBy);
  const name = field(node, 'name');
  if (!name) return [];
  const value = assignedValue(field(node, 'value'));
  if (name.type.endsWith('pattern')) return destructured(name, value);
  if (!/^(internal_)?module$/.test(type)) return described(value ?? node, node, name.text);
  const inner = partsOf(field(node, 'body')).filter((each) => each.type === 'export_statement');
  return [exportAt(node, name.text), ...membersOf(name.text, inner.flatMap(declaredBy))];
}
