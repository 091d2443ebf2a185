import { posix } from 'node:path';
import type { Node } from 'web-tree-sitter';
import { nameOf, partsOf } from '../../../analysis/modules/shared/syntax.ts';
import {
  type Dialect,
  type Export,
  exportAt,
  field,
  membersOf,
  type Parameter,
  spelling,
} from './dialect.ts';

function typeOf(...nodes: (Node | undefined)[]): string | undefined {
  return spelling(...nodes)?.replaceAll('interface { }', 'any');
}

function parametersOf(list: Node | undefined): Parameter[] {
  return partsOf(list).flatMap((node) => {
    const names = node.childrenForFieldName('name').map(({ text }) => text);
    const [type, rest] = [typeOf(field(node, 'type')), node.type.startsWith('variadic')];
    return (names.length > 0 ? names : ['']).map((name) => ({ name, type, rest }));
  });
}

function callable(node: Node): Export {
  const result = field(node, 'result');
  const results = result?.type === 'parameter_list' ? parametersOf(result) : [{ type: typeOf(result) }];
  return exportAt(node, nameOf(node), {
    parameters: parametersOf(field(node, 'parameters')),
    type: results.map(({ type }) => type).join(),
  });
}

function valuesOf(node: Node): Export[] {
  const type = typeOf(field(node, 'type'));
  return node.childrenForFieldName('name').map((name) => exportAt(name, name.text, { type }));
}

function typeExports(node: Node): Export[] {
  const [name, type] = [nameOf(node), field(node, 'type')];
  if (type?.type === 'struct_type')
    return [exportAt(node, name), ...membersOf(name, partsOf(partsOf(type)[0]).flatMap(valuesOf))];
  // Others implement an interface, so even one more method breaks them.
  const methods = type?.type === 'interface_type' ? partsOf(type) : undefined;
  const outline = methods?.map((each) => nameOf(each) || each.text).sort();
  return [
    exportAt(node, name, { type: outline?.join() ?? typeOf(type) }),
    ...membersOf(name, (methods ?? []).filter(nameOf).map(callable)),
  ];
}

function declared(node: Node): Export[] {
  if (node.type === 'function_declaration') return [callable(node)];
  if (node.type === 'method_declaration') {
    const [receiver] = field(node, 'receiver')?.descendantsOfType('type_identifier') ?? [];
    return membersOf(receiver?.text ?? '', [callable(node)]);
  }
  if (/^type_(spec|alias)$/.test(node.type)) return typeExports(node);
  if (/^(var|const)_spec$/.test(node.type)) return valuesOf(node);
  return /^(var|const|type)_(declaration|spec_list)$/.test(node.type) ? partsOf(node).flatMap(declared) : [];
}

/** The capitalised names of each package but `main` and those under `internal`. */
export const go: Dialect = {
  grammars: ['go'],
  read(root: Node): Export[] {
    const parts = partsOf(root);
    if (parts[0]?.text === 'package main') return [];
    return parts
      .flatMap(declared)
      .filter(({ name }) => name.split('.').every((part) => /^\p{Lu}/u.test(part)));
  },
  locate: async (_, paths) => ({
    entries: paths
      .filter((path) => !/(^|\/)(internal|_[^/]*)\//.test(path))
      .map((path) => ({ path, label: path.includes('/') ? posix.dirname(path) : 'the root package' })),
  }),
};
