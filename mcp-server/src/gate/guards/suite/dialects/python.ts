import { posix } from 'node:path';
import type { Case, Mark } from '../reading/facts.ts';
import { descendants, field, parts, type Source, type Syntax } from '../reading/syntax.ts';
import type { Definition, Dialect, Import, Marking } from './dialect.ts';

const HOOK: RegExp = /^(async)?(set_?up|tear_?down)(_?(class|method|module|function))?$/i;
const MARKS: [RegExp, Mark][] = [
  [/^@?[\w.]*\b(skip(if|unless)?|nottest)\b/i, 'skip'],
  [/^@?[\w.]*\b(xfail|expectedFailure|flaky)\b/, 'fails'],
  [/^@[\w.]*\bpatch\b/, 'mock'],
  [/^@[\w.]*\b(fixture|property)\b/, 'uncollected'],
];

function markings(node: Syntax): Marking[] {
  const kind = MARKS.find(([pattern]) => pattern.test(node.text))?.[1];
  return kind ? [{ kind, node, conditional: /skip(if|unless)/i.test(node.text) }] : [];
}

/** Statements of a module or a class that switch its tests off. */
function blockMarks(block: Syntax | undefined): Marking[] {
  return parts(block).flatMap((node): Marking[] => {
    if (/^(__test__\s*=\s*(False|0|None)|def __(init|new)__\b)/.test(node.text))
      return [{ kind: 'uncollected', node }];
    if (!/^pytestmark\b/.test(node.text)) return [];
    return descendants(node).flatMap((each) => (each.type === 'attribute' ? markings(each) : []));
  });
}

function laterMarks(definition: Syntax, title: string): Marking[] {
  const unbinds = new RegExp(`^(del\\b.*\\b${title}\\b|${title}(\\.__test__)?\\s*=)`);
  return parts(definition.parent)
    .filter((node) => node.start > definition.start && unbinds.test(node.text))
    .map((node) => ({ kind: 'uncollected', node }));
}

function kindOf(definition: Syntax, title: string, decorators: Syntax[]): Definition['kind'] | undefined {
  if (definition.type === 'class_definition') {
    const bases = field(definition, 'superclasses')?.text ?? '';
    return /^Test|Tests?$|TestCase|Mixin/.test(title) || /Test/.test(bases) ? 'suite' : undefined;
  }
  if (HOOK.test(title) || decorators.some(({ text }) => /autouse\s*=\s*True/.test(text))) return 'hook';
  return title.startsWith('test') ? 'test' : undefined;
}

function define(node: Syntax, within: Case): Definition | undefined {
  const definition = node.type === 'decorated_definition' ? field(node, 'definition') : node;
  if (within.kind !== 'suite' || !definition || !/^(function|class)_definition$/.test(definition.type))
    return undefined;
  const title = field(definition, 'name')?.text ?? '';
  const decorators = parts(node).filter(({ type }) => type === 'decorator');
  const kind = kindOf(definition, title, decorators);
  if (!kind) return undefined;
  const marks = kind === 'hook' ? [] : [...decorators.flatMap(markings), ...laterMarks(node, title)];
  const body = kind === 'suite' ? field(definition, 'body') : definition;
  const bases = field(definition, 'superclasses')?.text ?? '';
  if (kind === 'suite') marks.push(...blockMarks(body));
  if (kind === 'suite' && !title.startsWith('Test') && !/Test/.test(bases))
    marks.push({ kind: 'uncollected', node: field(definition, 'name') as Syntax });
  const tables = decorators
    .filter(({ text }) => /^@[\w.]*\b(parametrize|expand|parameters)\b/.test(text))
    .flatMap((decorator) =>
      parts(field(parts(decorator)[0], 'arguments'))
        .slice(0, 2)
        .slice(-1),
    );
  return { kind, title, body, marks, tables, replaceable: true };
}

function absolute(module: string, importer: string): string {
  const dots = /^\.*/.exec(module)?.[0].length ?? 0;
  if (dots === 0) return module;
  const folder = posix.join(importer, '../'.repeat(dots));
  return [...folder.split('/'), module.slice(dots)].filter((part) => part && part !== '.').join('.');
}

function imports(node: Syntax, path: string): Import[] | undefined {
  if (!/^(future_)?import_(from_)?statement$/.test(node.type)) return undefined;
  const from = field(node, 'module_name')?.text;
  return node.children
    .filter((child) => child.field === 'name')
    .map((child) => {
      const [name, alias] = [(field(child, 'name') ?? child).text, field(child, 'alias')?.text];
      if (from) return { local: alias ?? name, module: absolute(from, path), name };
      const module = alias ? name : (name.split('.')[0] as string);
      return { local: alias ?? module, module };
    });
}

export const python: Dialect = {
  define,
  imports,
  fileMarks: ({ root }: Source) => blockMarks(root),
  testFile: /(^|\/)(test[^/]*|[^/]*_test)\.py$/,
};
