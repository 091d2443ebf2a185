import type { Node } from 'web-tree-sitter';
import { code, type Dialect, type DialectFile, forEach, has, type Rewrite } from '../dialect.ts';
import { javascript } from './javascript.ts';

const TYPE_DECLARATIONS =
  'interface_declaration type_alias_declaration ambient_declaration function_signature method_signature abstract_method_signature index_signature';
const TYPE_SYNTAX =
  'type_annotation type_predicate_annotation asserts_annotation type_parameters type_arguments implements_clause';

/** A compiler can hand the types of a decorated class to the running code, and inlines a `const enum`. */
function erased(rewrite: Rewrite): Rewrite {
  return (node, file) => {
    let holder: Node | null = node;
    while (holder && !holder.type.includes('class_declaration')) holder = holder.parent;
    const outer = holder?.parent?.type === 'export_statement' ? holder.parent : holder;
    const isSeen = outer && outer.descendantsOfType('decorator').length > 0;
    return isSeen || /^(export )?declare const enum\b/.test(node.text) ? undefined : rewrite(node, file);
  };
}

function isValue(name: Node | null | undefined, { elidesImports }: DialectFile): boolean {
  if (!name || !elidesImports) return true;
  const uses = name.tree.rootNode.descendantsOfType(['identifier', 'shorthand_property_identifier']);
  return uses.some((use) => use.text === name.text && use.parent?.type !== 'import_specifier');
}

function isKept(specifier: Node, file: DialectFile): boolean {
  return !has(specifier, 'type') && isValue(code(specifier).at(-1), file);
}

function importOf(node: Node, file: DialectFile): Node[] | undefined {
  if (has(node, 'type')) return [];
  const [only, ...rest] = code(code(node).find(({ type }) => type === 'import_clause'));
  if (only?.type !== 'named_imports' || rest.length > 0 || !file.elidesImports) return undefined;
  return code(only).some((specifier) => isKept(specifier, file)) ? undefined : [];
}

/** On a constructor's parameter, a modifier declares a field. */
const modifier: Rewrite = ({ parent }) => (parent?.type.endsWith('_parameter') ? undefined : []);
const gone: Rewrite = erased(() => []);

export const typescript: Dialect = {
  ...javascript,
  rewrites: {
    ...javascript.rewrites,
    ...forEach(`${TYPE_DECLARATIONS} ${TYPE_SYNTAX}`, gone),
    ...forEach('accessibility_modifier override_modifier readonly', modifier),
    ...forEach('as_expression satisfies_expression non_null_expression', (node) => code(node).slice(0, 1)),
    ...forEach('required_parameter optional_parameter', (node) => [
      'parameter',
      ...node.children.filter(({ type }) => type !== '?'),
      'end',
    ]),
    ...forEach('? !', ({ parent }) =>
      /^(public_field_definition|variable_declarator)$/.test(parent?.type ?? '') ? [] : undefined,
    ),
    class_heritage: erased((node) => code(node).filter(({ type }) => type !== 'implements_clause')),
    type_assertion: (node) => code(node).slice(-1),
    public_field_definition: erased((node) =>
      has(node, 'declare') || has(node, 'abstract') ? [] : undefined,
    ),
    export_statement(node, file): (Node | string)[] | undefined {
      const declaration = node.childForFieldName('declaration');
      const isType = has(node, 'type') || TYPE_DECLARATIONS.split(' ').includes(declaration?.type ?? '');
      return isType ? gone(node, file) : undefined;
    },
    import_statement: importOf,
    named_imports: (node, file) => ['{', ...code(node).filter((specifier) => isKept(specifier, file)), '}'],
  },
};
