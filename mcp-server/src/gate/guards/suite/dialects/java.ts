import { descendants, field, parts, type Syntax } from '../reading/syntax.ts';
import type { Definition, Dialect, Marking } from './dialect.ts';

const TEST: RegExp = /^@([\w.]+\.)?(Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate)\b/;
const HOOK: RegExp = /^@([\w.]+\.)?(Before|After)(Each|All|Class|Method)?\b/;
const SKIP: RegExp = /^@([\w.]+\.)?(Disabled|Ignore|Enabled)(\w*)|\benabled\s*=\s*false/;

function markings(node: Syntax): Marking[] {
  if (/^(private|abstract)$/.test(node.text)) return [{ kind: 'uncollected', node }];
  if (TEST.test(node.text) && /\bexpected\w*\s*=/.test(node.text))
    return [{ kind: 'fails', node, conditional: true }];
  const skip = SKIP.exec(node.text);
  return skip ? [{ kind: 'skip', node, conditional: Boolean(skip[3]) }] : [];
}

function define(node: Syntax): Definition | undefined {
  if (node.type !== 'class_declaration' && node.type !== 'method_declaration') return undefined;
  const title = field(node, 'name')?.text ?? '';
  const modifiers = node.children.find(({ type }) => type === 'modifiers')?.children ?? [];
  const marks = modifiers.flatMap(markings);
  if (node.type === 'class_declaration')
    return { kind: 'suite', title, body: field(node, 'body'), marks, tables: [] };
  const has = (pattern: RegExp): boolean => modifiers.some(({ text }) => pattern.test(text));
  if (has(HOOK) || title === 'setUp') return { kind: 'hook', title, body: node, marks: [], tables: [] };
  const isOldStyle =
    title.startsWith('test') && /\bextends\s+\w*TestCase\b/.test(node.parent?.parent?.text ?? '');
  if (!has(TEST) && !isOldStyle) return undefined;
  const tables = modifiers
    .filter(({ text }) => /^@\w+Source\b/.test(text))
    .flatMap((source) => descendants(source).find(({ type }) => /array_init/.test(type)) ?? parts(source));
  return { kind: 'test', title, body: node, marks, tables };
}

export const java: Dialect = {
  define,
  imports: ({ type }) => (/^(import|package)_declaration$/.test(type) ? [] : undefined),
  testFile: /(^|\/)(Test\w*|\w*(Tests?|TestCase|IT))\.java$/,
};
