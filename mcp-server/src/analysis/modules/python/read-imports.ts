import type { Node } from 'web-tree-sitter';
import { lineEnd, ownLines, type Span } from '../shared/removals.ts';
import { blankOut, type SourceText, slice, withCommentsAbove } from '../shared/source-text.ts';
import { doubted, firstDoubt } from '../shared/suspects.ts';
import { partsOf, spanOf, unusedImport } from '../shared/syntax.ts';
import { wordsOf } from '../shared/words.ts';
import { bindingOf, type Imported, type ImportStatement } from './facts.ts';

interface Usage {
  /** The words outside the imports. */
  words: Set<string>;
  /** The same, without the comments that no tool reads. */
  meant: Set<string>;
  /** The dotted paths in the code, by their first name. */
  paths: Map<string, Set<string>>;
  excused: boolean;
}

const EXCUSE: RegExp = /noqa|unused[-_ ]?import|W0611|pyflakes|nopycln|side[- ]effect|re-?export/i;
const FILE_EXCUSE: RegExp =
  /^#\s*((flake8|ruff)\s*[:=]\s*noqa(?!:)|(flake8|ruff).*F401|pylint:.*(unused-import|W0611|skip-file)|autoflake:)/im;
const PATH: RegExp = /(?<![\w.])[A-Za-z_]\w*(?:\.\w+)*/g;
/** An f-string's field, or a quoted annotation. */
const CODE_IN_STRING: RegExp = /\{[^{}\n]+\}|["'[][A-Za-z_]\w*\.[A-Z]\w*/g;

function usageOf(source: SourceText, statements: Span[]): Usage {
  const rest = blankOut(source.text, statements);
  const remarks = source.comments.filter((span) => !/^#\s*type:/.test(slice(source.text, span)));
  const inStrings = (rest.match(CODE_IN_STRING) ?? [])
    .flatMap((code) => code.match(PATH) ?? [])
    .filter((path) => path.includes('.'));
  const paths = new Map<string, Set<string>>();
  for (const path of new Set([...(blankOut(source.code, statements).match(PATH) ?? []), ...inStrings])) {
    const [first = ''] = path.split('.', 1);
    paths.set(first, (paths.get(first) ?? new Set<string>()).add(path));
  }
  const meant = new Set(wordsOf(blankOut(rest, remarks)));
  const remarked = remarks.flatMap((span) => wordsOf(slice(rest, span)));
  return { words: new Set([...meant, ...remarked]), meant, paths, excused: FILE_EXCUSE.test(source.text) };
}

/** What encloses a statement, innermost first, with `typing` for the body of `if TYPE_CHECKING`. */
function surroundings(statement: Node): string[] {
  const types: string[] = [];
  for (let [inner, node] = [statement, statement.parent]; node; [inner, node] = [node, node.parent]) {
    const { type } = node;
    const guarded = type === 'if_statement' && inner.type === 'block';
    if (guarded && /^(\w+\.)?TYPE_CHECKING$/.test(node.childForFieldName('condition')?.text ?? ''))
      types.push('typing');
    else if (type !== 'block' && type !== 'module') types.push(type);
  }
  return types;
}

function readItem(node: Node, usage: Usage): Imported {
  const [name = '', alias] = node.text.split(/[\s\\]+as[\s\\]+/);
  const bound = alias ?? name;
  const paths = [...(usage.paths.get(bound.split('.')[0] ?? '') ?? [])];
  const attributes = paths.flatMap((path) =>
    path.startsWith(`${bound}.`) ? path.slice(bound.length + 1) : [],
  );
  return { ...spanOf(node), name, ...(alias && { alias }), attributes, whole: paths.includes(bound) };
}

function whyItMustStay(source: SourceText, node: Node, nested: boolean): string | undefined {
  const span = spanOf(node);
  return firstDoubt(
    [!ownLines(source.text, span), 'it shares a line with other code'],
    [withCommentsAbove(source, span).start < span.start, 'the comment above may be about it'],
    [
      nested && partsOf(node.parent).every(({ type }) => type.startsWith('import')),
      'its block could become empty',
    ],
  );
}

/** `written` is the import's lines, and `around` the kinds of statement that hold it. */
function doubtAbout(binding: string, written: string, around: string[], usage: Usage): string | undefined {
  return firstDoubt(
    [usage.words.has(binding), 'a comment names it'],
    [written.includes('#'), 'its comment may say why it is there'],
    [
      around.length > 0 && around[0] !== 'typing' && around[0] !== 'function_definition',
      'it is imported on a condition',
    ],
  );
}

function readStatement(source: SourceText, node: Node, usage: Usage): ImportStatement {
  const span = spanOf(node);
  const around = surroundings(node);
  const from = node.childForFieldName('module_name')?.text.replace(/\s/g, '');
  const items = node.childrenForFieldName('name').map((item) => readItem(item, usage));
  const lazy = around.includes('function_definition');
  const kind = around.includes('typing') ? 'type' : lazy ? 'lazy' : 'eager';
  const statement: ImportStatement = {
    ...span,
    items,
    line: source.lineAt(span.start),
    kind,
    topLevel: around.length === 0,
  };
  if (from) statement.from = from;

  const written = source.text.slice(span.start, lineEnd(source.text, span.end));
  if (usage.excused || EXCUSE.test(written) || around[0] === 'class_definition') return statement;
  // It may be there to find out whether the module is.
  if (around.includes('try_statement') || around.includes('with_statement')) return statement;
  for (const item of items) {
    const binding = bindingOf(item);
    if (usage.meant.has(binding) || item.alias === item.name || /^_$|^__\w+__$/.test(binding)) continue;
    const doubt = doubtAbout(binding, written, around, usage);
    item.unused = doubted(unusedImport(source, item, item.alias ?? item.name), doubt);
  }
  const mustStay = items.some((item) => item.unused) && whyItMustStay(source, node, around.length > 0);
  return mustStay ? { ...statement, mustStay } : statement;
}

export function readImports(source: SourceText, nodes: Node[]): ImportStatement[] {
  if (nodes.length === 0) return [];
  const usage = usageOf(source, nodes.map(spanOf));
  return nodes.map((node) => readStatement(source, node, usage));
}
