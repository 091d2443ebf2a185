import type { Node } from 'web-tree-sitter';
import {
  bracedStatement,
  code,
  type Dialect,
  isTrailingComma,
  terminator,
  unquoted,
  unwrapped,
} from '../dialect.ts';

/** Parentheses end an optional chain, and make a string no directive. */
function parenthesesMatter(node: Node): boolean {
  const isChained = /^(member|subscript|call|non_null)_expression$/.test(node.parent?.type ?? '');
  const isStatement = node.parent?.type === 'expression_statement';
  return (isChained && node.text.includes('?.')) || (isStatement && code(node)[0]?.type === 'string');
}

/** JSX drops the white space around line breaks, and joins the lines with a space. */
function jsxText(text: string): string {
  const lines = text.split(/[ \t]*\r?\n[ \t\r\n]*/);
  return lines.filter((line) => line !== '').join(' ');
}

function jsxChildren(node: Node, text: string): (Node | string)[] {
  const parts: (Node | string)[] = ['jsx'];
  let done = node.startIndex;
  for (const child of node.children.filter(
    ({ type }) => !/^(jsx_text|html_character_reference)$/.test(type),
  )) {
    // The tree may give a child the white space before it.
    const start = child.startIndex + (/^\s*/.exec(child.text)?.[0].length ?? 0);
    const words = jsxText(text.slice(done, start));
    parts.push(...(words ? [`text ${words}`] : []), child);
    done = child.endIndex;
  }
  return [...parts, 'end'];
}

export const javascript: Dialect = {
  directive:
    /^#!|^\/\/\/\s*<|[@#]__[A-Z_]+__|@(ts-|jsx|flow|noflow|vite-ignore|refresh|jest-environment|vitest-environment|ngInject|babel)|\bwebpack[A-Z]\w*\s*:|turbopack[A-Z]|[#@] ?source(Mapping)?URL=|^\/[/*]\s*#(if|ifdef|ifndef|else|endif)\b/,
  isMovable: ({ type, parent }) => type === 'function_declaration' && parent?.type === 'program',
  rewrites: {
    ';': terminator,
    // After a comma or a bracket, it makes a hole in an array.
    ',': (node) =>
      isTrailingComma(node) && !/^[,[]$/.test(node.previousSibling?.type ?? '') ? [] : undefined,
    empty_statement: ({ parent }) =>
      /^(program|statement_block)$/.test(parent?.type ?? '') ? [] : undefined,
    statement_block: bracedStatement,
    parenthesized_expression: (node, file) => (parenthesesMatter(node) ? undefined : unwrapped(node, file)),
    formal_parameters(node): Node[] | undefined {
      const [only, ...rest] = code(node);
      const isBare = only && rest.length === 0 && /^[\w$]+(\??\s*:[^=]*)?$/s.test(only.text);
      const name = only?.childForFieldName('pattern') ?? only;
      return node.parent?.type === 'arrow_function' && isBare && name ? [name] : undefined;
    },
    string({ text, parent }): string[] {
      const content = text.slice(1, -1);
      return [`string ${parent?.type === 'jsx_attribute' ? content : unquoted(content)}`];
    },
    jsx_element: (node, { text }) => jsxChildren(node, text),
    // Spelled out, so that the variable can take another name while the key keeps its own.
    shorthand_property_identifier: (node) =>
      node.text === '__proto__' ? undefined : ['(pair', node.text, ':', node, ')'],
    shorthand_property_identifier_pattern: (node) => ['(pair_pattern', node.text, ':', node, ')'],
  },
};
