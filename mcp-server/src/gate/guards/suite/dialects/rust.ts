import { attributesOf, TEST_ATTRIBUTE } from '../reading/rust-tests.ts';
import { field, parts, type Syntax, squeezed } from '../reading/syntax.ts';
import type { Definition, Dialect, Marking } from './dialect.ts';

function markings(node: Syntax): Marking[] {
  const text = squeezed(node.text);
  if (/^#\[ignore\b/.test(text)) return [{ kind: 'skip', node }];
  if (/^#\[should_panic\b/.test(text)) return [{ kind: 'fails', node, conditional: true }];
  const gated = /^#!?\[(cfg\((?!test\)\])|cfg_attr\(.*\b(ignore|should_panic)\b)/.test(text);
  return gated ? [{ kind: 'skip', node, conditional: true }] : [];
}

function innerMarks(block: Syntax | undefined): Marking[] {
  return parts(block).flatMap((node) => (node.type === 'inner_attribute_item' ? markings(node) : []));
}

function define(node: Syntax): Definition | undefined {
  if (node.type !== 'mod_item' && node.type !== 'function_item') return undefined;
  const [title, attributes] = [field(node, 'name')?.text ?? '', attributesOf(node)];
  const marks = attributes.flatMap(markings);
  const body = field(node, 'body');
  if (node.type === 'mod_item')
    return { kind: 'suite', title, body, marks: [...marks, ...innerMarks(body)], tables: [] };
  if (!attributes.some(({ text }) => TEST_ATTRIBUTE.test(squeezed(text)))) return undefined;
  const expected = attributes.filter(({ text }) => /^#\[(should_panic|case|test_case)\b/.test(text));
  return { kind: 'test', title, body: node, marks, tables: [], expected };
}

export const rust: Dialect = {
  define,
  imports: ({ type }) => (/^(use_declaration|extern_crate_declaration)$/.test(type) ? [] : undefined),
  fileMarks: ({ root }) => innerMarks(root),
  testFile: /(^|\/)(tests\/([^/]+|.+\/(main|mod))|src\/.+)\.rs$/,
};
