import { remembers } from '../../patterns.ts';
import { type Binary, COMPARISON, MEMBER } from '../constructs.ts';
import { bare, field, partsOf, type Syntax, shapeOf } from '../syntax.ts';
import type { Relation } from './facts.ts';
import { emptySlice, itemOf, slice } from './go/slices.ts';
import { isMark, passLink } from './javascript/chains.ts';
import { memberOf, namesOfEntries, open } from './members.ts';
import { pointedAt, pointTo } from './opaque.ts';
import { arithmetic, compares, equals, isCertain, isCertainlyNull, isTrue, lengthOf } from './operators.ts';
import { quotedText } from './texts.ts';
import {
  boolean,
  constant,
  keyOf,
  NOTHING,
  NULL,
  number,
  numberFrom,
  storedAs,
  traitsOf,
  type Value,
} from './values.ts';
import { Jump, newFrame, type Walk } from './walk.ts';

const DEEPEST_CONSTANT = 6;
const LABELLED: RegExp = /^(keyed_element|pair|keyword_argument|field_initializer)$/;

export function literal(walk: Walk, { type, text, literal: kind }: Syntax): Value {
  if (kind === 'number') return numberFrom(text);
  if (type === 'regex')
    return remembers(text) ? walk.make(text, []) : { ...walk.term(text), isFixed: true, isNeverNull: true };
  const value = quotedText(text);
  return value.isConstant && !walk.ground.dialect.isTyped ? constant(`"${text.slice(1, -1)}"`) : value;
}

/** The value of a constant that only this side has, unless it is an object that its users would share. */
function defined(walk: Walk, name: string): Value | undefined {
  const { node, value } = walk.side.definitions.get(name) ?? {};
  if (!node || !value || value.isFunction || walk.calls > DEEPEST_CONSTANT) return undefined;
  const isConstant =
    /^const_|^assignment$/.test(node.type) || /^const\b|\bfinal\b/.test(node.parent?.text ?? '');
  if (!isConstant) return undefined;
  const found = walk.inFrame(newFrame(), () => walk.evaluate(value));
  const type = (field(node, 'type') ?? field(node.parent, 'type'))?.text;
  return found.isFixed ? storedAs(type, found) : undefined;
}

export function named(walk: Walk, name: string): Value {
  const variable = walk.variable(name);
  if (variable?.local) throw new Jump('lost');
  if (variable && !walk.frame.volatile.has(name)) return variable.value;
  if (name === 'undefined') return NOTHING;
  if (name === 'arguments' && walk.language === 'javascript') throw new Jump('lost');
  if (name === 'None') return { ...constant(name), variant: name };
  if (variable) return walk.read(`shared ${name}`, []);
  if (walk.frame.own.has(name)) return walk.read(`not yet declared ${name}`, []);
  const value = defined(walk, name);
  if (value) return value;
  // Two sides may each have their own by this name.
  const own = walk.side.definitions.get(name)?.node;
  if (own) return walk.read(`own ${shapeOf(own)}`, []);
  const outer = /^[A-Z][A-Z\d_]+$/.test(name) ? walk.term(`name ${name}`) : walk.read(`name ${name}`, []);
  return { ...outer, isAtHand: true };
}

export function binary(walk: Walk, { left, operator, right }: Binary): Value {
  const a = walk.evaluate(left);
  const isLogic = /^(&&|and|\|\||or)$/.test(operator);
  if (isLogic && isTrue(walk, a) === /^(&&|and)$/.test(operator)) return walk.evaluate(right);
  if (isLogic) return walk.ground.dialect.isTyped ? boolean(operator === '||') : a;
  if (operator === '??') return equals(walk, a, NULL, 'loosely') ? walk.evaluate(right) : a;
  const b = walk.evaluate(right);
  if (/^(not )?in$/.test(operator))
    return boolean(isTrue(walk, walk.read('in', [a, b])) === (operator === 'in'));
  if (!COMPARISON.test(operator)) return arithmetic(walk, a, operator, b);
  if (/^[<>]/.test(operator)) return boolean(compares(walk, a, operator as Relation, b));
  if (/err/i.test(left.text)) walk.errors.add(a.key);
  const isLoose = walk.language === 'javascript' && operator.length === 2;
  const manner = operator.startsWith('is') ? 'is' : isLoose ? 'loosely' : '';
  return boolean(equals(walk, a, b, manner) !== /^!|not/.test(operator));
}

export function unary(walk: Walk, node: Syntax): Value {
  const operand = partsOf(node).at(-1);
  const operator = node.children
    .filter((child) => child !== operand)
    .map(({ text }) => text)
    .join(' ');
  if (operator === 'delete' || operator === '<-') throw new Jump('lost');
  const pointed = pointedAt(node);
  if (pointed) return pointTo(walk, pointed);
  const value = walk.evaluate(operand);
  // Rust's `!` also turns the bits of a number.
  if (operator === 'not' || (operator === '!' && !(walk.language === 'rust' && value.isWhole)))
    return boolean(!isTrue(walk, value));
  if (operator === '-' && value.key === '') return number(-value.offset, value.isWhole);
  if (operator === '&' && walk.language === 'rust') return value;
  if (operator === '*') walk.risks.set(`*${keyOf(value)}`, () => !isCertainlyNull(walk, value));
  return { ...walk.read(operator, [value]), mayBeNaN: value.mayBeNaN };
}

/** `a.b` and `a[b]`. */
export function access(walk: Walk, node: Syntax): Value {
  const [object, ...rest] = partsOf(node).filter((part) => !isMark(part));
  if (walk.language === 'go' && /^math\.\w+$/.test(node.text) && !walk.variable('math'))
    return { ...constant(node.text), isConstant: false };
  const holder = walk.evaluate(object);
  passLink(walk, node, () => holder);
  if (MEMBER.test(node.type)) {
    const name = rest.at(-1)?.text ?? '';
    const member = memberOf(walk, holder, name);
    return name === 'length' && walk.language === 'java' ? lengthOf(walk, holder) : member;
  }
  const [length, ...indexes] = [lengthOf(walk, holder), ...rest.map((part) => walk.evaluate(part))];
  const item = itemOf(walk, holder, indexes);
  if (walk.language === 'javascript') {
    open(walk, holder, item.key);
    return item;
  }
  const [index = NOTHING] = indexes;
  // Only a map has keys that are no numbers, and Go's never fails. The index of one is then a byte or a text.
  const isKey =
    walk.language === 'go' &&
    rest.some((part) => /^index_expression$/.test(bare(part).type) && index.isFixed && !index.isWhole);
  walk.risks.set(
    item.key,
    () => isKey || (isCertain(walk, index, '>=', number(0)) && isCertain(walk, index, '<', length)),
  );
  return item;
}

/** What may fail, such as a cast or a part of a slice. */
export function risky(walk: Walk, node: Syntax): Value {
  if (node.type === 'slice_expression' && !field(node, 'capacity')) {
    const [whole = NOTHING, start, end] = ['operand', 'start', 'end']
      .map((role) => field(node, role))
      .map((part) => part && walk.evaluate(part));
    return slice(walk, whole, start, end);
  }
  const value = walk.read(node.type, partValues(walk, node));
  walk.risks.set(value.key, () => false);
  return value;
}

/** A JavaScript object or array whose entries are known, until other code gets at it. */
function madeOf(walk: Walk, node: Syntax, names: string[]): Value {
  const values = partsOf(node).map((entry) =>
    walk.evaluate(entry.type === 'pair' ? field(entry, 'value') : entry),
  );
  const held = new Map(names.map((name, at) => [name, values[at] ?? NOTHING]));
  if (node.type === 'array') held.set('length', number(names.length));
  const value = walk.make(`${node.type} of ${names}`, values);
  walk.unshared.set(value.key, held);
  return value;
}

/** A new object. Go also makes one when it turns a text into a slice. */
export function made(walk: Walk, node: Syntax): Value {
  const names = walk.language === 'javascript' ? namesOfEntries(node) : undefined;
  if (names) return madeOf(walk, node, names);
  const { itemType } = traitsOf(field(node, 'type')?.text);
  if (itemType && node.type === 'composite_literal' && partsOf(field(node, 'body')).length === 0)
    return emptySlice(walk, itemType);
  const parts = partValues(walk, node);
  if (node.type !== 'type_conversion_expression') return { ...walk.make(node.type, parts), itemType };
  const converted = walk.read(node.type, parts);
  return itemType ? { ...walk.make(node.type, [converted]), itemType, isNeverNull: false } : converted;
}

/** The values of a node's parts, and its other words as they stand. */
export function partValues(walk: Walk, node: Syntax): Value[] {
  return node.children.flatMap((child, at) => {
    if (!child.isNamed) return child.text === ',' && node.type !== 'array' ? [] : [constant(child.text)];
    const isLabel = at === 0 && LABELLED.test(node.type) && /identifier$/.test(bare(child).type);
    // In Go and Python, such a word may be a variable as well.
    const isVariable = /^(keyed_element|pair)$/.test(node.type) && walk.variable(child.text);
    if (isLabel) return [constant(child.text), ...(isVariable ? [walk.evaluate(child)] : [])];
    return /^shorthand_/.test(child.type)
      ? [constant(child.text), named(walk, child.text)]
      : [walk.evaluate(child)];
  });
}
