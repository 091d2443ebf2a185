import type { Node } from 'web-tree-sitter';
import { type Dialect, isTrailingComma, nothing, unwrapped } from '../dialect.ts';

const TEST_ATTRIBUTE: RegExp = /^#\[(cfg\(test\)|(\w+::)?test)\]$/;

/** Whether a Rust module or function is built for tests alone. It may be given one of its attributes. */
export function isTestItem(node: Node): boolean {
  let item: Node | null = node;
  while (item && (item.isExtra || item.type === 'attribute_item')) item = item.nextNamedSibling;
  if (item?.type !== 'mod_item' && item?.type !== 'function_item') return false;
  for (
    let at = item.previousNamedSibling;
    at?.isExtra || at?.type === 'attribute_item';
    at = at.previousNamedSibling
  )
    if (TEST_ATTRIBUTE.test(at.text)) return true;
  return false;
}

export const rust: Dialect = {
  directive: /^#!/,
  isMovable(node): boolean {
    let previous = node.previousNamedSibling;
    while (previous?.isExtra) previous = previous.previousNamedSibling;
    const hasMacros = node.parent?.children.some(({ type }) => type === 'macro_definition');
    return (
      /^(function_item|use_declaration)$/.test(node.type) && previous?.type !== 'attribute_item' && !hasMacros
    );
  },
  rewrites: {
    ',': (node) => {
      const holder = node.parent?.type ?? '';
      return isTrailingComma(node) && !/^(token_|tuple_(expression|pattern|type))/.test(holder)
        ? []
        : undefined;
    },
    empty_statement: nothing,
    parenthesized_expression: unwrapped,
    attribute_item: (node) => (TEST_ATTRIBUTE.test(node.text) && isTestItem(node) ? [] : undefined),
    mod_item: (node) => (isTestItem(node) ? [] : undefined),
    function_item: (node) => (isTestItem(node) ? [] : undefined),
    shorthand_field_initializer: (node) => ['(field_initializer', node.text, ':', ...node.namedChildren, ')'],
  },
};
