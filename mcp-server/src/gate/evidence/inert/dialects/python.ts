import type { Node } from 'web-tree-sitter';
import { code, type Dialect, forEach, isTrailingComma, nothing, unquoted, unwrapped } from '../dialect.ts';

const STRING: RegExp = /^([a-z]*)("""|'''|"|')(.*)\2$/is;
const ONLY_WRAPS: RegExp = /^(builtins\.)?(staticmethod|classmethod|property|(abc\.)?abstractmethod)$/;

/** A docstring is a comment, unless it holds a doctest or code may read it, as a decorator can. */
function isProse(statement: Node, text: string): boolean {
  const [only, ...rest] = code(statement);
  if (only?.type !== 'string' || rest.length > 0 || !/^[ru]?["']/i.test(only.text)) return false;
  const wrapper = statement.parent?.parent?.parent;
  const decorators = wrapper?.type === 'decorated_definition' ? code(wrapper).slice(0, -1) : [];
  const isDecorated = decorators.some((decorator) => !ONLY_WRAPS.test(decorator.text.slice(1).trim()));
  const isOfModule = statement.parent?.type === 'module';
  const owner = statement.parent?.parent?.childForFieldName('name')?.text ?? '';
  const reading = isOfModule
    ? /(?<![.\w'"])__doc__/
    : new RegExp(`\\b(${owner}|self|cls)\\.__doc__|getdoc\\(`, 'u');
  return !isDecorated && !only.text.includes('>>>') && !reading.test(text);
}

export const python: Dialect = {
  directive: /^#!|^#.*\bcoding[:=]|^#\s*(cython|distutils)\s*:|^# \/\/\/ /,
  rewrites: {
    ';': nothing,
    line_continuation: nothing,
    ',': (node) => {
      const makesTuple =
        /^(subscript|expression_statement|(tuple|case)_pattern|case_clause|match_statement|for_in_clause)$/;
      return isTrailingComma(node) && !makesTuple.test(node.parent?.type ?? '') ? [] : undefined;
    },
    ...forEach('( )', ({ parent }) => (parent?.type === 'import_from_statement' ? [] : undefined)),
    ...forEach('tuple expression_list', (node) => ['tuple', ...code(node), 'end']),
    parenthesized_expression: unwrapped,
    expression_statement: (node, { text }) => (isProse(node, text) ? [] : undefined),
    string(node): string[] | undefined {
      const [, prefix = '', , content] = STRING.exec(node.text.replaceAll('\r\n', '\n')) ?? [];
      if (content === undefined || code(node).some(({ type }) => type === 'interpolation')) return undefined;
      return [`string ${prefix.toLowerCase()} ${/r/i.test(prefix) ? content : unquoted(content)}`];
    },
  },
};
