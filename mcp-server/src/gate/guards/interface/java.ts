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

const TYPE: RegExp = /^(class|interface|enum|record|annotation_type)_declaration$/;

function has(node: Node, modifier: RegExp): boolean {
  const [modifiers] = partsOf(node);
  return modifiers?.type === 'modifiers' && modifiers.children.some(({ type }) => modifier.test(type));
}

function parameterOf(node: Node): Parameter {
  const rest = node.type === 'spread_parameter';
  const type = field(node, 'type') ?? partsOf(node).find((part) => part.type !== 'modifiers');
  return { name: nameOf(node), type: `${spelling(type)}${rest ? '...' : ''}` };
}

function declared(node: Node, inInterface: boolean): Export[] {
  if (node.type === 'enum_body_declarations') return partsOf(node).flatMap((part) => declared(part, false));
  if (node.type === 'enum_constant') return [exportAt(node, nameOf(node))];
  if (inInterface ? has(node, /private/) : !has(node, /public|protected/)) return [];
  const list = field(node, 'parameters');
  const parameters = list && partsOf(list).map(parameterOf);
  const type = `${has(node, /static/) ? 'static ' : ''}${spelling(field(node, 'type')) ?? ''}`;
  const named = field(node, 'name') ? [node] : node.childrenForFieldName('declarator');
  const members = TYPE.test(node.type) ? partsOf(field(node, 'body')) : [];
  return [
    ...named.map((each) => exportAt(field(each, 'name') ?? each, nameOf(each), { parameters, type })),
    ...membersOf(
      nameOf(node),
      members.flatMap((member) => declared(member, /^(interface|annotation)/.test(node.type))),
    ),
  ];
}

/** Public types with their public and protected members, outside packages named `internal` or `impl`. */
export const java: Dialect = {
  grammars: ['java'],
  read: (root) => partsOf(root).flatMap((node) => declared(node, false)),
  locate: async (_, paths) => ({
    entries: paths
      .filter((path) => !/(^|\/)(internal|impl)\//.test(path))
      .map((path) => ({ path, label: posix.dirname(path) })),
  }),
};
