import { functionOf, INDEX, isInLoop, MEMBER, NAME, STEP, targetOf } from '../constructs.ts';
import { bare, field, fields, leavesOf, partsOf, type Syntax, shapeOf } from '../syntax.ts';
import { heldIn } from './go/copies.ts';
import { declareLocal } from './javascript/locals.ts';
import { destructure, PATTERN } from './javascript/patterns.ts';
import { arithmetic, asItIsNow, equals, isAbsent, isTrue } from './operators.ts';
import { constant, NOTHING, number, storedAs, type Value } from './values.ts';
import { Jump, type Walk } from './walk.ts';

const LIST: RegExp = /^(expression_list|pattern_list|tuple_pattern|tuple_expression)$/;
/** Of two variants, a value is one if it is not the other. */
const OTHERWISE: Map<string, string> = new Map(Object.entries({ None: 'Some', Err: 'Ok' }));

type Binder = (name: string, value: Value) => void;

export function tuple(walk: Walk, parts: Value[]): Value {
  return parts.length === 1 && parts[0] && walk.language === 'go'
    ? parts[0]
    : { ...walk.term('tuple', parts), parts };
}

export function partAt(walk: Walk, value: Value, at: number): Value {
  return value.parts?.[at] ?? walk.term(`part ${at}`, [value]);
}

function isBinder({ type, text, field: role }: Syntax): boolean {
  return (
    (NAME.test(type) || type === 'shorthand_field_identifier') && role !== 'type' && !/^[A-Z]/.test(text)
  );
}

/** Whether each part of a pattern gets one known part of the value, and nothing can fail. */
function pairsUp(walk: Walk, pattern: Syntax, value: Value): boolean {
  if (!LIST.test(pattern.type)) return false;
  if (walk.ground.dialect.isTyped) return !pattern.text.includes('..');
  const { length } = partsOf(pattern);
  return length > 1 && value.parts?.length === length && !pattern.text.includes('*');
}

/** A pattern that is known only by its shape. */
function bindWhole(walk: Walk, pattern: Syntax, value: Value, give: Binder): void {
  // A default or a place in a pattern is code, and no name.
  if (/[=]|\w[.[(]/.test(pattern.text) && walk.language !== 'rust') throw new Jump('lost');
  const shape = shapeOf(pattern, (leaf) => (isBinder(leaf) && leaf.type === 'identifier' ? '_' : leaf.text));
  const whole = walk.language === 'rust' ? walk.term(shape, [value]) : walk.effect(shape, [value]);
  const names = leavesOf(pattern).filter((leaf) =>
    walk.language === 'rust' ? isBinder(leaf) : NAME.test(leaf.type),
  );
  for (const [at, { text }] of names.entries()) give(text, walk.term(`name ${at}`, [whole]));
}

/** Gives each name in a pattern its part of a value. */
export function bind(walk: Walk, pattern: Syntax, value: Value, give: Binder): void {
  const parts = partsOf(pattern);
  if (NAME.test(pattern.type)) give(pattern.text, value);
  else if (MEMBER.test(pattern.type) || INDEX.test(pattern.type) || pattern.type === 'unary_expression') {
    const inputs = parts.map((part, at) =>
      at > 0 && MEMBER.test(pattern.type) ? constant(part.text) : walk.evaluate(part),
    );
    walk.effect(`store ${pattern.type}`, [...inputs, value]);
  } else if (pattern.type === 'expression_list' && parts.length === 1 && parts[0])
    bind(walk, parts[0], value, give);
  else if (pairsUp(walk, pattern, value))
    for (const [at, part] of parts.entries()) bind(walk, part, partAt(walk, value, at), give);
  else if (walk.language === 'javascript' && PATTERN.test(pattern.type))
    destructure(walk, pattern, value, (target, part) => bind(walk, target, part, give));
  else bindWhole(walk, pattern, value, give);
}

export function assign(walk: Walk, name: string, value: Value): void {
  const variable = walk.variable(name);
  if (variable?.isConst) throw new Jump('lost');
  if (!variable && (walk.language === 'python' || name === '_')) walk.declare(name, value);
  else if (!variable || walk.frame.watched.has(name)) walk.effect(`set ${name}`, [value]);
  if (variable) variable.value = storedAs(variable.type, value);
}

/** `a ||= b`, `a &&= b` and `a ??= b`. */
function assignmentIfNeeded(walk: Walk, node: Syntax, target: Syntax, sign: string): Value {
  // The place is read a second time below, which a call in it would notice, and one after it could change.
  const isDeep = /[.[].*[.[]/s.test(target.text);
  if ((isDeep ? node : target).text.includes('(')) throw new Jump('lost');
  const before = walk.evaluate(target);
  if (!(sign === '??=' ? isAbsent(walk, before) : isTrue(walk, before) === (sign === '&&='))) return before;
  const value = walk.evaluate(field(node, 'right'));
  bind(walk, bare(target), value, (name, part) => assign(walk, name, part));
  return value;
}

/** `a = b`, `a += b` and `a++`. */
export function assignment(walk: Walk, node: Syntax): Value {
  const target = targetOf(node);
  const sign = node.children.find(({ isNamed, text }) => !isNamed && /=$|^\+\+$|^--$/.test(text))?.text;
  if (!target || !sign) return NOTHING;
  if (/^(&&|\|\||\?\?)=$/.test(sign)) return assignmentIfNeeded(walk, node, target, sign);
  const isStep = STEP.test(node.type);
  const before = sign === '=' ? undefined : walk.evaluate(target);
  const given = isStep ? number(1) : walk.evaluate(field(node, 'right'));
  // Python changes a list in place.
  const isInPlace = before && walk.language === 'python' && !before.isFixed && !given.isFixed;
  let value = given;
  if (before)
    value = isInPlace
      ? walk.effect(sign, [before, given])
      : arithmetic(walk, before, sign.slice(0, -1), given);
  bind(walk, bare(target), value, (name, part) => assign(walk, name, part));
  return isStep && before && node.text.endsWith(sign) ? before : value;
}

export function variantOf(walk: Walk, value: Value, name: string): boolean {
  if (value.variant) return value.variant === name;
  const other = OTHERWISE.get(name);
  return other ? !variantOf(walk, value, other) : equals(walk, value, constant(name));
}

export function insideOf(walk: Walk, value: Value, variant: string, at = 0): Value {
  return value.parts?.[at] ?? walk.term(`${variant} ${at}`, [asItIsNow(walk, value)]);
}

/** Whether a value fits a Rust pattern, whose names it declares. */
export function fits(walk: Walk, pattern: Syntax, value: Value): boolean {
  const parts = partsOf(pattern).filter((part) => part.field !== 'type');
  const variant = field(pattern, 'type')?.text ?? '';
  const hasRest = pattern.text.includes('..');
  const places = pattern.children.filter((child) => parts.includes(child) || child.text === '_');
  if (pattern.text === '_') return true;
  if (pattern.literal || pattern.type === 'boolean_literal')
    return equals(walk, value, walk.evaluate(pattern));
  if (pattern.type === 'or_pattern') return places.some((part) => fits(walk, part, value));
  if (/^(scoped_)?identifier$/.test(pattern.type) && !isBinder(pattern))
    return /(^|::)[A-Z\d_]+$/.test(pattern.text)
      ? equals(walk, value, walk.evaluate(pattern))
      : variantOf(walk, value, pattern.text);
  if (pattern.type === 'tuple_struct_pattern' && !hasRest)
    return (
      variantOf(walk, value, variant) &&
      places.every((part, at) => fits(walk, part, insideOf(walk, value, variant, at)))
    );
  if (pattern.type === 'tuple_pattern' && !hasRest)
    return places.every((part, at) => fits(walk, part, partAt(walk, value, at)));
  bind(walk, pattern, value, (name, part) => walk.declare(name, part));
  if (NAME.test(pattern.type)) return true;
  return walk.chooses(shapeOf(pattern), asItIsNow(walk, value));
}

function initialValue(walk: Walk, node: Syntax, given?: Syntax, type?: string): Value | undefined {
  if (node.type === 'const_spec' && (!given || /\biota\b/.test(given.text))) throw new Jump('lost');
  let value = given && walk.evaluate(given);
  if (!value) return value;
  // In Rust a type can choose what is computed, as for `parse` and `collect`.
  if (type && walk.language === 'rust' && !value.isFixed) value = walk.term(type, [value]);
  // Rust drops at once what is given no name, such as a lock.
  if (!value.isFixed && field(node, 'pattern')?.text === '_') walk.effect('drop', [value]);
  return value;
}

/** The variable, field, item or pointer's target that a Go declarator copies. */
function copiedPlace(given: Syntax | undefined): Syntax | undefined {
  const [source] = given?.type === 'expression_list' ? partsOf(given) : [];
  const isPlace =
    source && ([NAME, MEMBER, INDEX].some((kind) => kind.test(source.type)) || source.text[0] === '*');
  return isPlace ? source : undefined;
}

/** Nothing but running it shows that JavaScript sets a `const`. */
export function noteIfConst(walk: Walk, name: string, declaring: Syntax | undefined): void {
  const variable = walk.language === 'javascript' ? walk.variable(name) : undefined;
  if (variable) variable.isConst = declaring?.children.some(({ type }) => type === 'const');
}

/** One declarator: `a := b`, `var a T`, `let a = b`, `T a = b`. */
export function declaration(walk: Walk, node: Syntax): Value {
  if (declareLocal(walk, node)) return NOTHING;
  const given = field(node, 'value', 'right');
  const type = (field(node, 'type') ?? field(node.parent, 'type'))?.text;
  const patterns = ['name', 'left', 'pattern'].flatMap((role) => fields(node, role));
  const isVar = node.parent?.type === 'variable_declaration';
  const zero = (): Value => (walk.language === 'go' && type ? walk.zero(type) : NOTHING);
  const value = initialValue(walk, node, given, type);
  const place = copiedPlace(given);
  const held = (name: string, part: Value): Value =>
    place ? heldIn(walk, name, part, functionOf(node), INDEX.test(place.type)) : part;
  const otherwise = field(node, 'alternative');
  for (const [at, pattern] of patterns.entries()) {
    const part = value && patterns.length > 1 ? partAt(walk, value, at) : value;
    const scope = isVar ? walk.frame.scopes[0] : walk.frame.scopes.at(-1);
    if (otherwise && part) {
      if (!fits(walk, pattern, part)) walk.evaluate(otherwise);
    } else if (part || !isVar || !scope?.has(pattern.text))
      bind(walk, pattern, part ?? zero(), (name, each) => {
        walk.declare(name, held(name, storedAs(type, each)), type, scope);
        noteIfConst(walk, name, node.parent);
      });
    const variable = isVar && isInLoop(node) && walk.variable(pattern.text);
    if (variable) variable.isReused = true;
  }
  return NOTHING;
}
