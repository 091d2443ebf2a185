import { holds, type Range, type Relation } from './facts.ts';
import { isText, joined, spellingOf } from './texts.ts';
import { EMPTY, FALSE, keyOf, NOTHING, NULL, number, TRUE, type Value } from './values.ts';
import type { Walk } from './walk.ts';

const MIRRORED: Record<Relation, Relation> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '==': '==' };

const ABSENT: Value[] = [NULL, NOTHING];
const CONSTANTS: Range = { isWhole: true, least: -ABSENT.length };

type Question = [quantity: string, relation: Relation, bound: number, range: Range];

/** In Rust and Python, what a test of an object says can change while the object stays. */
export function asItIsNow(walk: Walk, value: Value): Value {
  const canChange = walk.language === 'rust' || walk.language === 'python';
  return canChange && !value.isFixed && !value.isConstant
    ? walk.term(`now@${walk.effects.length}`, [value])
    : value;
}

function questionOf(walk: Walk, a: Value, relation: Relation, b: Value): Question | boolean {
  if (a.key === b.key && (a.key === '' || a.isWhole)) return holds(a.offset, relation, b.offset);
  if (a.key === '' || (b.key !== '' && a.key > b.key)) return questionOf(walk, b, MIRRORED[relation], a);
  // In JavaScript, `undefined` is neither less than a number nor at least as much.
  const mayBeNaN = [a, b].some((each) => each.mayBeNaN || (walk.language === 'javascript' && !each.isWhole));
  const isWhole = a.isWhole && (b.isWhole || b.key === '');
  const range = { isWhole, mayBeNaN, least: b.key === '' ? a.least : undefined };
  return [`${asItIsNow(walk, a).key}-${asItIsNow(walk, b).key}`, relation, b.offset - a.offset, range];
}

export function compares(walk: Walk, a: Value, relation: Relation, b: Value): boolean {
  const question = questionOf(walk, a, relation, b);
  return typeof question === 'boolean' ? question : walk.ground.facts.decide(...question);
}

/** Whether what the path has assumed so far shows it. */
export function isCertain(walk: Walk, a: Value, relation: Relation, b: Value): boolean {
  const question = questionOf(walk, a, relation, b);
  return typeof question === 'boolean' ? question : walk.ground.facts.implied(...question) === true;
}

export function lengthOf(walk: Walk, value: Value): Value {
  const spelling = walk.language === 'go' ? spellingOf(value) : undefined;
  if (spelling !== undefined && !spelling.includes('\\')) return number(Buffer.byteLength(spelling));
  const length = value.itemType ? walk.computed('length', [value]) : walk.read('length', [value]);
  return { ...length, isWhole: true, isFixed: true, least: 0 };
}

/** Constants are numbered, so that a value which is one of them is no other. Those for what is absent are below 0. */
function whichConstant(walk: Walk, value: Value, literal: Value, manner: string): Question {
  const subject = literal === NULL && walk.language !== 'rust' ? value : asItIsNow(walk, value);
  const absent = ABSENT.indexOf(literal);
  const which = absent < 0 ? Number(walk.term('is', [literal]).key.slice(1)) : -1 - absent;
  return [`${manner} ${keyOf(subject)}`, '==', which, CONSTANTS];
}

function whetherAbsent(value: Value): Question {
  return [` ${keyOf(value)}`, '<', 0, CONSTANTS];
}

/** JavaScript's `value == null`. */
export function isAbsent(walk: Walk, value: Value): boolean {
  const { facts } = walk.ground;
  if (value.isConstant || value.isNeverNull) return ABSENT.includes(value);
  return knownTruth(walk, value) !== true && facts.decide(...whetherAbsent(value));
}

export function isCertainlyPresent(walk: Walk, value: Value): boolean {
  const { facts } = walk.ground;
  if (value.isNeverNull || value.isFixed) return true;
  if (knownTruth(walk, value) === true) return true;
  if (walk.language === 'javascript') return facts.implied(...whetherAbsent(value)) === false;
  return facts.implied(...whichConstant(walk, value, NULL, walk.language === 'python' ? 'is' : '')) === false;
}

export function isCertainlyNull(walk: Walk, value: Value): boolean {
  const { facts, dialect } = walk.ground;
  const manner = walk.language === 'python' ? 'is' : '';
  if (value === NULL || facts.implied(...whichConstant(walk, value, NULL, manner))) return true;
  if (dialect.isTyped) return false;
  const isFalse = knownTruth(walk, value) === false;
  return value === NOTHING || isFalse || facts.implied(...whetherAbsent(value)) === true;
}

/** `manner` tells apart the equalities of a language that has several. */
export function equals(walk: Walk, a: Value, b: Value, manner = ''): boolean {
  if (a.isConstant && !b.isConstant) return equals(walk, b, a, manner);
  const { facts, dialect } = walk.ground;
  const asksIfAbsent = walk.language === 'javascript' && ABSENT.includes(b);
  if (asksIfAbsent && !isAbsent(walk, a)) return false;
  if (manner === 'loosely') return asksIfAbsent || walk.chooses(manner, a, b);
  if (!manner && (!b.isConstant || b.key === '') && (!a.isConstant || a.key === ''))
    return compares(walk, a, '==', b);
  if (a.isConstant) return keyOf(a) === keyOf(b);
  if (!b.isConstant) return walk.chooses(manner, walk.read(manner, [a, b]));
  if (b === NULL && a.isNeverNull) return false;
  if (dialect.isTyped && (b === TRUE || b === FALSE)) return isTrue(walk, a) === (b === TRUE);
  if (b.key === EMPTY.key && /go|rust/.test(dialect.name))
    return compares(walk, lengthOf(walk, a), '==', number(0));
  return facts.decide(...whichConstant(walk, a, b, manner));
}

function truthOf(walk: Walk, value: Value): string {
  return `true ${keyOf(walk.language === 'python' ? asItIsNow(walk, value) : value)}`;
}

/** Whether it is true, if the path has settled that. */
function knownTruth(walk: Walk, value: Value): boolean | undefined {
  return walk.ground.facts.implied(truthOf(walk, value), '==', 1, {});
}

export function isTrue(walk: Walk, value: Value): boolean {
  if (value.isWhole || value.key === '') return !compares(walk, value, '==', number(0));
  if (value.isConstant) return ![FALSE, NULL, NOTHING, EMPTY].some(({ key }) => key === value.key);
  const { facts } = walk.ground;
  if (walk.language !== 'javascript') return facts.decide(truthOf(walk, value));
  if (value.isNeverNull) return true;
  return facts.implied(...whetherAbsent(value)) !== true && facts.decide(truthOf(walk, value));
}

function sum(walk: Walk, a: Value, b: Value): Value {
  const offset = a.offset + b.offset;
  if (a.key === '' || b.key === '') return { ...(a.key === '' ? b : a), offset };
  return { ...walk.term(`sum ${[a.key, b.key].sort()}`), offset, isWhole: true, isFixed: true };
}

/** What can be worked out of two whole numbers. */
function exactly(walk: Walk, a: Value, operator: string, b: Value): Value | undefined {
  if (operator === '+') return sum(walk, a, b);
  if (operator === '-' && b.key === '') return sum(walk, a, number(-b.offset));
  const isProduct = operator === '*' && a.key === '' && b.key === '';
  return isProduct && Number.isSafeInteger(a.offset * b.offset) ? number(a.offset * b.offset) : undefined;
}

export function arithmetic(walk: Walk, a: Value, operator: string, b: Value): Value {
  const areWhole = a.isWhole && b.isWhole;
  const isGo = walk.language === 'go';
  if (isGo && operator === '+' && [a, b].some(isText)) return joined(walk, [a, b]);
  // Go's operators work on plain values alone.
  const result = isGo ? { ...walk.computed(operator, [a, b]), isFixed: true } : walk.read(operator, [a, b]);
  // A Rust integer that has no sign may not go below zero.
  if (operator === '-' && walk.language === 'rust')
    walk.risks.set(result.key, () => isCertain(walk, a, '>=', b));
  if (/^[/%]/.test(operator) && !b.isConstant) walk.risks.set(result.key, () => false);
  const exact = areWhole ? exactly(walk, a, operator, b) : undefined;
  if (exact) return exact;
  const isWhole = areWhole && (walk.ground.dialect.isTyped || /^[-*]$/.test(operator));
  return { ...result, isWhole, mayBeNaN: a.mayBeNaN || b.mayBeNaN };
}
