import { field, parts, type Source, type Syntax } from '../reading/syntax.ts';
import type { Definition, Dialect, Marking } from './dialect.ts';

const COLLECTED: RegExp = /^(Test(?!Main$)|Fuzz|Example)(?![a-z])/;
const ONE_PLATFORM: RegExp =
  /_(aix|android|darwin|dragonfly|\w+bsd|illumos|ios|js|linux|plan9|solaris|wasip1|windows|386|amd64|arm(64)?|mips\w*|ppc64\w*|riscv64|s390x|wasm)_test\.go$/;

function define(node: Syntax): Definition | undefined {
  const name = field(node, 'name')?.text ?? '';
  if (/^(function|method)_declaration$/.test(node.type)) {
    const kind = name === 'init' ? 'hook' : COLLECTED.test(name) ? 'test' : undefined;
    return kind && { kind, title: name, body: node, marks: [], tables: [] };
  }
  if (node.type !== 'call_expression' || !field(node, 'function')?.text.endsWith('.Run')) return undefined;
  const [title, body] = parts(field(node, 'arguments'));
  if (!title || body?.type !== 'func_literal') return undefined;
  return { kind: 'test', title: title.text.replace(/^"|"$/g, ''), body, marks: [], tables: [] };
}

function fileMarks({ comments, path, root }: Source): Marking[] {
  const tags = comments.filter(({ text }) => /^\/\/(go:build| *\+build) /.test(text));
  const nodes = [...tags.slice(0, 1), ...(ONE_PLATFORM.test(path) ? parts(root).slice(0, 1) : [])];
  return nodes.map((node) => ({ kind: 'skip', node, conditional: true }));
}

export const go: Dialect = {
  define,
  imports: ({ type }) => (type === 'import_declaration' || type === 'package_clause' ? [] : undefined),
  fileMarks,
  testFile: /(^|\/)[^/_.][^/]*_test\.go$/,
};
