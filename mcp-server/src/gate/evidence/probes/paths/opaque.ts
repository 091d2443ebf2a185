import { assignedIn, inputsOf, LOOP, NAME } from '../constructs.ts';
import { spelledOut } from '../sides.ts';
import { bare, field, leavesOf, partsOf, type Syntax, shapeOf, within } from '../syntax.ts';
import { keyOf, type Value } from './values.ts';
import { Jump, type Walk } from './walk.ts';

/** They reach variables, or leave a function, in ways that no walk follows. */
export const UNFOLLOWED: RegExp = /^(goto|global|eval|locals|arguments)$/;

/** The variable that a node takes a pointer to, through which it can be written. */
export function pointedAt(node: Syntax): string | undefined {
  const isPointer =
    (node.type === 'unary_expression' && node.text.startsWith('&')) ||
    (node.type === 'reference_expression' && /^&\s*mut\b/.test(node.text));
  const operand = isPointer ? partsOf(node).at(-1) : undefined;
  return operand && bare(operand).type === 'identifier' ? bare(operand).text : undefined;
}

export function pointTo(walk: Walk, name: string): Value {
  walk.expose(name);
  walk.keep(name);
  return walk.term(`pointer to ${name}`);
}

/** A closure may read and write variables whenever it is called. */
export function capture(walk: Walk, closure: Syntax): void {
  const own = new Set(inputsOf(closure).map(({ name }) => name?.text));
  walk.shareWith(closure);
  for (const name of assignedIn(closure)) if (!own.has(name)) walk.expose(name);
  for (const { type, text } of leavesOf(closure))
    if (NAME.test(type) && !own.has(text)) {
      walk.frame.watched.add(text);
      walk.keep(text);
    }
}

function spell(walk: Walk, leaf: Syntax): string {
  const held = (name: string): string[] => {
    const value = walk.variable(name)?.value;
    return value ? [keyOf(value)] : [];
  };
  // Rust's format strings name variables.
  if (leaf.literal && walk.language === 'rust')
    return [leaf.text, ...(leaf.text.match(/\w+/g) ?? []).flatMap(held)].join();
  const isLabel = /^(name|key|attribute|field)$/.test(leaf.field ?? '') || /^shorthand/.test(leaf.type);
  const [key] = NAME.test(leaf.type) ? held(leaf.text) : [];
  const isMacro = leaf.parent?.type === 'token_tree' && !/[.:]/.test(leaf.parent.text);
  // The name stays too, unless it can only be a variable that is read.
  return key ? (isMacro && !isLabel ? key : `${leaf.text}=${key}`) : spelledOut(leaf, walk.side);
}

/** The jumps by which control can leave a node. */
function exitsOf(node: Syntax): Jump['kind'][] {
  const inner = within(node, ({ isFunction }) => !isFunction);
  const isKept = (jump: Syntax): boolean => {
    if (field(jump.parent, 'label') || partsOf(jump.parent).length > 0) return false;
    for (let outer = jump.parent; outer && outer !== node.parent; outer = outer.parent)
      if (LOOP.test(outer.type)) return true;
    return false;
  };
  const has = (word: string): Syntax[] => inner.filter(({ type }) => type === word);
  const returns = has('return').length + has('try_expression').length > 0;
  const loops = (['break', 'continue'] as const).filter((word) => !has(word).every(isKept));
  return [...(returns ? (['return'] as const) : []), ...loops];
}

/** Gives a variable whatever a step left there, and keeps what its type says. */
function leaveIn(walk: Walk, name: string, step: Value): void {
  const variable = walk.variable(name);
  if (variable?.isConst) throw new Jump('lost');
  const value = walk.term(`left in ${name}`, [step]);
  const { isWhole, isFixed, mayBeNaN, itemType } = walk.ground.dialect.isTyped
    ? (variable?.value ?? value)
    : value;
  if (variable) variable.value = { ...value, isWhole, isFixed, mayBeNaN, itemType };
  else if (walk.language === 'python') walk.declare(name, value);
}

/** Takes a node as one step, which is known only by its text and the values that it uses. */
export function opaque(walk: Walk, node: Syntax): Value {
  const all = within(node);
  if (all.some(({ type, text, isNamed }) => UNFOLLOWED.test(text) && (!isNamed || type === 'identifier')))
    throw new Jump('lost');
  // Nothing would stand for what such a function does.
  if (all.some(({ type, text }) => type === 'identifier' && walk.variable(text)?.local))
    throw new Jump('lost');
  walk.shareWith(node);
  const step = walk.effect(`${node.type} ${shapeOf(node, (leaf) => spell(walk, leaf))}`);
  for (const name of assignedIn(node)) leaveIn(walk, name, step);
  for (const each of all) {
    const pointed = pointedAt(each);
    if (pointed) pointTo(walk, pointed);
    if (each.isFunction || each.type === 'generator_expression') capture(walk, each);
  }
  for (const kind of node.isFunction ? [] : exitsOf(node))
    if (walk.chooses(kind, step)) {
      const results = walk.frame.results.flatMap((name) => walk.variable(name)?.value ?? []);
      throw new Jump(kind, walk.term('result', [step, ...results]));
    }
  return step;
}
