import type { Node } from 'web-tree-sitter';
import { isInFunction, memberChain, overlaps, partsOf, type Stretch } from './syntax.ts';

const NAMES: string[] = [
  'identifier',
  'shorthand_property_identifier',
  'shorthand_property_identifier_pattern',
];

function namesIn(node: Node | null | undefined): string[] {
  return node
    ? [node, ...node.descendantsOfType(NAMES)]
        .filter(({ type }) => NAMES.includes(type))
        .map(({ text }) => text)
    : [];
}

/** The variables, imports, fields and properties that get their values in these stretches. */
function namesSet(root: Node, changed: Stretch[]): string[] {
  const setters = root
    .descendantsOfType([
      'variable_declarator',
      'assignment_expression',
      'import_statement',
      'field_definition',
      'public_field_definition',
      'enum_declaration',
    ])
    .filter((node) => overlaps(node, changed) && !isInFunction(node));
  return setters.flatMap((node) => {
    if (node.type === 'import_statement') return namesIn(partsOf(node)[0]);
    const name = node.childForFieldName('name') ?? node.childForFieldName('property');
    if (name) return name.namedChildCount > 0 ? namesIn(name) : [name.text];
    const { root: variable, path } = memberChain(node.childForFieldName('left') ?? node);
    return [path.at(-1) ?? variable.text];
  });
}

/** Changed top-level code shows only through its uses, so those must be reached as if they had changed. */
export function usesOfTopLevel(root: Node, changed: Stretch[]): Stretch[] {
  const names = new Set(namesSet(root, changed));
  if (names.size === 0) return [];
  const mentions = root
    .descendantsOfType([...NAMES, 'property_identifier', 'private_property_identifier'])
    .map((node) => ({ start: node.startIndex, end: node.endIndex, text: node.text, node }));
  const uses = (): typeof mentions => mentions.filter(({ text }) => names.has(text));
  // A constant may be made of another.
  for (const name of namesSet(root, uses())) names.add(name);
  return uses()
    .filter(({ node }) => isInFunction(node))
    .map(({ start, end }) => ({ start, end }));
}
