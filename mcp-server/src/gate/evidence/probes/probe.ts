import type { TextEdit } from '../../../system/text-edits.ts';
import { binaryOf, conditionOf } from './constructs.ts';
import type { Dialect } from './dialects.ts';
import { bare, field, partsOf, quoted, type Syntax } from './syntax.ts';
import { isDocstring } from './words.ts';

const FLIPPED: Map<string, string> = new Map(
  Object.entries({ true: 'false', false: 'true', True: 'False', False: 'True' }),
);
/** A case's neighbour may well be a case too, and two that are alike do not build. */
const FAR_CASE = 101;
const BOUNDARIES: Record<string, string> = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };
const OPERATORS: Record<string, string> = {
  '+': '-',
  '-': '+',
  '*': '+',
  '/': '*',
  '%': '/',
  '==': '!=',
  '!=': '==',
  '===': '!==',
  '!==': '===',
};

/** A small wrong edit, which a test should notice. */
export interface Probe {
  node: Syntax;
  edit: TextEdit;
  /** Such as "`a < b` made `a <= b`". */
  what: string;
  /** It shows only that its node matters, which any probe that was noticed inside it has shown. */
  isLastResort?: boolean;
}

function replacing(node: Syntax, text: string, what = `made ${quoted(text)}`): Probe {
  return { node, edit: { start: node.start, end: node.end, text }, what: `${quoted(node.text)} ${what}` };
}

/** The conditions that choose a branch. That of a loop is left alone, since a wrong one tends to hang. */
export function conditionsOf(node: Syntax): Syntax[] {
  const isCase = node.type === 'expression_case' && !field(node.parent, 'value');
  const found = isCase ? partsOf(field(node, 'value')) : [conditionOf(node)];
  return found.flatMap((each) => (each && !each.type.startsWith('let_') ? [bare(each)] : []));
}

export function negated(condition: Syntax, dialect: Dialect): Probe {
  return replacing(condition, dialect.not(condition.text), 'negated');
}

/** One probe for each part of a condition, which takes away that part's say. */
export function silenced(condition: Syntax, dialect: Dialect, to = false): Probe[] {
  const { left, operator = '', right } = binaryOf(condition) ?? {};
  if (left && right && /^(&&|and|\|\||or)$/.test(operator))
    return [left, right].flatMap((part) => silenced(bare(part), dialect, /&&|and/.test(operator)));
  return [replacing(condition, dialect.forced(condition.text, to), `made always ${to}`)];
}

function withOperator(node: Syntax, swaps: Record<string, string>): Probe[] {
  const { left, operator = '', right } = binaryOf(node) ?? {};
  const other = swaps[operator];
  const isText = operator === '+' && [left, right].some((part) => part?.literal === 'string');
  return left && right && other && !isText ? [replacing(node, `${left.text} ${other} ${right.text}`)] : [];
}

export function movedBoundary(node: Syntax): Probe[] {
  return withOperator(node, BOUNDARIES);
}

export function otherOperator(node: Syntax): Probe[] {
  return withOperator(node, OPERATORS);
}

/** The nearest other value, so that only a test which pins this one notices. */
export function otherValue(node: Syntax): Probe[] {
  const { text, type, literal } = node;
  const flipped = FLIPPED.get(text);
  if (flipped && node.isNamed && !literal) return [replacing(node, flipped)];
  const isCase = [node.parent, node.parent?.parent].some((outer) =>
    /^(expression_case|switch_label)$/.test(outer?.type ?? ''),
  );
  if (isCase && /^\d+$/.test(text)) return [replacing(node, String(Number(text) + FAR_CASE))];
  if (literal === 'number') {
    const other = text.replace(
      /^(0[xob])?(.*?)(\d)(\D*|[eE].*|_?[iuf]\d+)$/,
      (_, base = '', lead, digit, rest) => {
        return `${base}${lead}${digit === '9' || (base === '0b' && digit === '1') ? digit - 1 : Number(digit) + 1}${rest}`;
      },
    );
    return other === text ? [] : [replacing(node, other)];
  }
  if (literal !== 'string' || isDocstring(node)) return [];
  if (/^(rune|char|character)_literal$/.test(type))
    return [replacing(node, text.replace(/'.*'/s, text.includes('~') ? "'^'" : "'~'"))];
  return [replacing(node, text.replace(/^[a-zA-Z]*#*("""\n?|'''|["'`/])/, '$&~'))];
}

export function dropped(node: Syntax, dialect: Dialect): Probe[] {
  const isStep = /^(expression|assignment|inc|dec)_statement$/.test(node.type) && !node.text.endsWith('}');
  if (
    !isStep ||
    /^(return|break|continue)\b/.test(node.text) ||
    partsOf(node).some(isDocstring) ||
    /^(for_clause|if_statement)$/.test(node.parent?.type ?? '')
  )
    return [];
  const text = { python: 'pass', go: `if false { ${node.text} }`, rust: `if false { ${node.text} }` }[
    dialect.name as string
  ];
  return [replacing(node, text ?? ';', 'left out')];
}

/** Shows whether a test gets as far as a statement that leaves. */
export function halted(node: Syntax, dialect: Dialect): Probe[] {
  const leaves = /^(return|break|continue|throw|raise)_(statement|expression)$/.test(node.type);
  const text = dialect.name === 'python' ? dialect.crash : `{ ${dialect.crash} ${node.text} }`;
  return leaves ? [replacing(node, text, 'made to fail')] : [];
}

/** Makes a function fail as soon as it is called. */
export function crash(definition: Syntax, dialect: Dialect): Probe | undefined {
  const body = field(definition, 'body');
  if (!body) return undefined;
  const what = 'made to fail at once';
  const inserting = (at: number, text: string): Probe => ({
    node: body,
    edit: { start: at, end: at, text },
    what,
  });
  if (!/block$|body$/.test(body.type))
    return dialect.crashing && { ...replacing(body, dialect.crashing(body.text)), what };
  const steps = partsOf(body);
  if (dialect.name !== 'python') {
    const call = steps.find(({ type }) => type === 'explicit_constructor_invocation');
    return inserting(call?.end ?? body.start + 1, ` ${dialect.crash} `);
  }
  // The docstring stays first, since it may hold the tests.
  const first = steps.find((step) => !partsOf(step).some(isDocstring));
  if (!first) return inserting(body.end, `; ${dialect.crash}`);
  const indent = /\n([ \t]*)$/.exec(definition.text.slice(0, first.start - definition.start))?.[1];
  return inserting(first.start, `${dialect.crash}${indent === undefined ? '; ' : `\n${indent}`}`);
}
