import { bracedStatement, type Dialect, isTrailingComma, terminator, unwrapped } from '../dialect.ts';
import { javascript } from './javascript.ts';
import { python } from './python.ts';
import { rust } from './rust.ts';
import { typescript } from './typescript.ts';

const go: Dialect = {
  directive: /^\/\/(go:|line |export |extern |sys\b)|^\/\/\s*\+(build|\w+:)|^\/\*line /,
  // Each `init` runs in its turn.
  isMovable: (node) =>
    node.type === 'import_spec' ||
    (/^(function|method)_declaration$/.test(node.type) && !/^func init\b/.test(node.text)),
  rewrites: {
    ';': terminator,
    ',': (node) => (isTrailingComma(node) ? [] : undefined),
    parenthesized_expression: unwrapped,
  },
};

const java: Dialect = {
  // The compiler decodes these before it looks for the end of a comment.
  directive: /\\u+00(0[ad]|2[af])|^\/\/(DEPS|JAVA)\b/i,
  isMovable: ({ type }) => type === 'method_declaration' || type === 'import_declaration',
  rewrites: { block: bracedStatement, parenthesized_expression: unwrapped },
};

const DIALECTS: Record<string, Dialect> = {
  javascript,
  typescript,
  tsx: typescript,
  python,
  go,
  rust,
  java,
  ruby: {
    directive: /^#!|\b(frozen.string.literal|(en)?coding|warn.indent|shareable.constant.value)\s*[:=]/i,
    rewrites: {},
  },
  // Frameworks read annotations and types from doc comments.
  php: { directive: /^#!|^\/\*\*.*@([A-Z]|var\b)/s, rewrites: {} },
  'c-sharp': { rewrites: {} },
  // A backslash carries a line comment on to the next line.
  cpp: { directive: /\\\r?(\n|$)/, rewrites: {} },
};

export function dialectOf(grammar: string): Dialect {
  return DIALECTS[grammar] ?? { rewrites: {} };
}
