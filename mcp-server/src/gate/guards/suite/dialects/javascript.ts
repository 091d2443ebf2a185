import { posix } from 'node:path';
import type { Mark } from '../reading/facts.ts';
import { literalOf } from '../reading/literals.ts';
import { descendants, field, parts, type Syntax } from '../reading/syntax.ts';
import type { Definition, Dialect, Import, Marking } from './dialect.ts';

const TEST: RegExp =
  /^([xf]?(it|test|specify)|tape|(t|st|tt|tap|Deno|QUnit)\.test|t\.(skip|todo|only))(\.|$)/;
const SUITE: RegExp = /^([xf]?(describe|context|suite)|test\.describe)(\.|$)/;
const HOOK: RegExp = /^((test|t)\.)?((before|after)(Each|All)?|setup|teardown)$/;
const MARKS: [RegExp, Mark][] = [
  [/^x|\.(skip|skipIf|runIf|if|ignore|fixme)\b/, 'skip'],
  [/\.todo(If)?\b/, 'todo'],
  [/\.(failing|fails|expectFailure)\b/, 'fails'],
  [/^f|\.only\b/, 'only'],
];

export function markIn(path: string): Mark | undefined {
  return MARKS.find(([pattern]) => pattern.test(path))?.[1];
}

/** A relative specifier as a path from the root, without what resolution would add. */
export function moduleAt(specifier: string, importer: string): string {
  if (!specifier.startsWith('.')) return specifier.replace(/^node:/, '');
  const path = `./${posix.join(posix.dirname(importer), specifier)}`;
  return path.replace(/\.[cm]?[jt]sx?$/, '').replace(/\/(index|\.)?\/?$/, '');
}

function unquoted(node: Syntax | undefined): string {
  return (node?.text ?? '').replace(/^['"`]|['"`]$/g, '');
}

function spelling(callee: Syntax | undefined, given: Syntax[]): string {
  if (callee?.type === 'call_expression') {
    const values = field(callee, 'arguments');
    given.push(...(values?.type === 'arguments' ? parts(values) : values ? [values] : []));
    return spelling(field(callee, 'function'), given);
  }
  if (callee?.type === 'parenthesized_expression') return spelling(parts(callee)[0], given);
  if (callee?.type === 'ternary_expression') {
    const ways = ['consequence', 'alternative'].map((way) => spelling(field(callee, way), given));
    return ways.find(markIn) ?? ways[0] ?? '';
  }
  const property = field(callee, 'property', 'index');
  if (property) return `${spelling(field(callee, 'object'), given)}.${unquoted(property)}`;
  return callee?.type === 'identifier' ? callee.text : '?';
}

function optionMarks(options: Syntax): Marking[] {
  return parts(options).flatMap((option) => {
    const kind = markIn(`.${unquoted(field(option, 'key') ?? option)}`);
    const value = literalOf(field(option, 'value') ?? option);
    return kind && value !== 'false' ? [{ kind, node: option, conditional: value === undefined }] : [];
  });
}

function define(node: Syntax): Definition | undefined {
  if (node.type !== 'call_expression') return undefined;
  const [callee, given] = [field(node, 'function') as Syntax, [] as Syntax[]];
  const path = spelling(callee, given);
  const kind = HOOK.test(path) ? 'hook' : SUITE.test(path) ? 'suite' : TEST.test(path) ? 'test' : undefined;
  const values = parts(field(node, 'arguments'));
  const body =
    values.find(({ type }) => type.includes('function')) ??
    values.slice(kind === 'hook' ? 0 : 1).findLast(({ type }) => /^(identifier|call_expr)/.test(type));
  const titled = /string/.test(values[0]?.type ?? '');
  if (!kind || node.field === 'function' || !(body || (titled && /^x?(it|test)\b/.test(path))))
    return undefined;
  const mark = markIn(path) ?? (body ? undefined : 'todo');
  const conditional = /if\b/i.test(path) || callee.type === 'parenthesized_expression';
  return {
    kind,
    title: values[0] === body ? '' : unquoted(values[0]),
    body,
    marks: [
      ...(mark ? [{ kind: mark, node: callee, conditional }] : []),
      ...values.filter(({ type }) => type === 'object').flatMap(optionMarks),
    ],
    tables: /\.(each|for)\b/.test(path) ? given : [],
  };
}

function imports(node: Syntax, path: string): Import[] | undefined {
  if (node.type !== 'import_statement') return undefined;
  const below = descendants(node);
  const module = moduleAt(unquoted(below.find(({ type }) => type === 'string')), path);
  return below.flatMap((each): Import[] => {
    const name = field(each, 'name')?.text ?? '';
    if (each.type === 'import_specifier')
      return [{ local: field(each, 'alias')?.text ?? name, module, name }];
    return each.type === 'identifier' && !each.field ? [{ local: each.text, module }] : [];
  });
}

export const javascript: Dialect = {
  define,
  imports,
  testFile: /[._-](test|spec)\.[cm]?[jt]sx?$|(^|\/)test(-[^/]+)?\.[cm]?[jt]s$/,
};
