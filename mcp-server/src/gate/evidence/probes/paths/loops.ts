import { assignedIn, LOOP, targetOf } from '../constructs.ts';
import { field, fields, partsOf, type Syntax, within } from '../syntax.ts';
import { assign, bind, noteIfConst } from './bindings.ts';
import { passes } from './branches.ts';
import { heldIn } from './go/copies.ts';
import { countedSlice, itemOf } from './go/slices.ts';
import { opaque } from './opaque.ts';
import { compares, lengthOf } from './operators.ts';
import { endsWithItsRound } from './python-rounds.ts';
import { keyOf, NOTHING, type Value } from './values.ts';
import { Jump, type Variable, type Walk } from './walk.ts';

/** Whether the block that holds a step ends by leaving `loop`. */
function isOnTheWayOut(step: Syntax, loop: Syntax): boolean {
  const statement = step.parent?.type === 'expression_statement' ? step.parent : step;
  const last = partsOf(statement.parent).at(-1);
  let outer = step.parent;
  while (outer && !LOOP.test(outer.type) && !/switch|select/.test(outer.type)) outer = outer.parent;
  return outer === loop && /^(break;?$|return\b)/.test(last?.text ?? '');
}

/** Such as a flag that says what was found. Each round should find these as they were before the loop. */
function setOnlyOnTheWayOut(walk: Walk, loop: Syntax): Variable[] {
  const steps = within(loop).filter(targetOf);
  const staying = steps
    .filter((step) => !isOnTheWayOut(step, loop))
    .flatMap((step) => within(targetOf(step) ?? step))
    .map(({ text }) => text);
  return assignedIn(loop).flatMap((name) => (staying.includes(name) ? [] : (walk.variable(name) ?? [])));
}

/** The variables that a loop changes, in an order that does not depend on their names. */
function carriedBy(walk: Walk, loop: Syntax, repeated: Syntax[]): Variable[] {
  const isSpent = (name: string): boolean => walk.language === 'python' && endsWithItsRound(loop, name);
  const names = [...new Set(repeated.flatMap(assignedIn))].filter((name) => !isSpent(name));
  // What one round leaves in these, the next round and the code after the loop can read.
  if (walk.language === 'python')
    for (const name of names)
      if (!walk.variable(name)) walk.frame.scopes.at(-1)?.set(name, { value: NOTHING });
  return names
    .flatMap((name) => walk.variable(name) ?? [])
    .sort((a, b) => keyOf(a.value).localeCompare(keyOf(b.value)));
}

/** Gives the variables that a loop changes the values of any round, and keeps what their types say. */
function forget(walk: Walk, carried: Variable[], round: Value): void {
  for (const [at, variable] of carried.entries()) {
    const { isWhole, isFixed, mayBeNaN, itemType, key } = variable.value;
    const traits = walk.ground.dialect.isTyped && {
      isWhole,
      isFixed,
      itemType,
      mayBeNaN: mayBeNaN || (key === '' && !isWhole),
    };
    // Only JavaScript gives each round its own of what a loop's head declares.
    const isOwn = [...(walk.frame.scopes.at(-1)?.values() ?? [])].includes(variable);
    variable.isReused ||= walk.language !== 'javascript' || !isOwn;
    variable.value = { ...walk.term(`carried ${at}`, [round]), ...traits };
  }
}

interface LoopParts {
  head: Syntax;
  body: Syntax;
  /** The index of a Go loop that counts through a slice. */
  counter?: string;
}

/** Whether a loop over `items` has another round, for which it sets the names in its head. */
function takesItem(walk: Walk, { head, body, counter }: LoopParts, items: Value, round: Value): boolean {
  const pattern = field(head, 'left', 'pattern', 'name');
  const isAssigned = walk.language === 'python' || head.children.some(({ text }) => text === '=');
  const isReused = walk.language === 'go' || head.children.some(({ text }) => text === 'var');
  const give = (name: string, part: Value): void => {
    if (isAssigned) assign(walk, name, part);
    else walk.declare(name, part);
    noteIfConst(walk, name, head);
    const variable = walk.variable(name);
    if (variable) variable.isReused ||= isReused;
  };
  const { itemType } = items;
  const index = {
    ...walk.term('index', [round]),
    ...(itemType && { isWhole: true, isFixed: true, least: 0 }),
  };
  if (!(itemType ? compares(walk, index, '<', lengthOf(walk, items)) : walk.chooses('has more', round)))
    return false;
  const item = itemType ? itemOf(walk, items, [index]) : walk.term('item', [round]);
  if (counter) give(counter, index);
  else if (walk.language === 'go') {
    const [first, second] = partsOf(pattern);
    if (first) bind(walk, first, index, give);
    const isShared = itemType?.startsWith('*');
    if (second) bind(walk, second, isShared ? item : heldIn(walk, second.text, item, body, true), give);
  } else if (pattern) bind(walk, pattern, item, give);
  return true;
}

/**
 * Walks one round from any state. Two loops that start alike, and in which a round from the same state
 * does the same and leaves the same state, are alike in every round.
 */
export function loop(walk: Walk, node: Syntax): Value {
  const isLabelled = node.children.some(({ type }) => type === 'label');
  const body = field(node, 'body');
  if (!body || isLabelled || field(node, 'alternative') || node.type === 'do_statement')
    return opaque(walk, node);
  const clause = walk.language === 'go' ? partsOf(node).find((part) => part !== body) : undefined;
  const head = clause?.type.endsWith('_clause') ? clause : node;
  const counted = clause && countedSlice(walk, head, body);
  const steps = (...roles: string[]): Syntax[] =>
    counted ? [] : roles.flatMap((role) => fields(head, role));
  const [given] = head === node && clause ? [clause] : steps('condition');
  const condition = given?.type === 'expression_statement' ? partsOf(given)[0] : given;
  const updates = steps('update', 'increment');
  const source = counted?.items ?? field(head, 'right', 'value');
  const manner = head.children.filter(
    ({ isNamed, text }) => !isNamed && /^(in|of|await|async|var)$/.test(text),
  );
  return walk.scoped(() => {
    for (const start of steps('initializer', 'init')) walk.evaluate(start);
    const items = source && walk.evaluate(source);
    const setsOuter =
      source && (walk.language === 'python' || head.children.some(({ text }) => text === '='));
    const kept = new Map(setOnlyOnTheWayOut(walk, node).map((variable) => [variable, variable.value]));
    const repeated = setsOuter ? [node] : [condition ?? [], body, updates].flat();
    const carried = carriedBy(walk, node, repeated).filter((variable) => !kept.has(variable));
    const state = (): Value[] => carried.map(({ value }) => value);
    const label = `loop ${manner.map(({ text }) => text)} ${field(head, 'type')?.text}`;
    const round = walk.effect(label, [items ?? [], state()].flat());
    forget(walk, carried, round);
    walk.unshared.clear();
    const goRound = (): Value => {
      const goesOn = items
        ? takesItem(walk, { head, body, counter: counted?.index }, items, round)
        : passes(walk, condition?.text === ';' ? undefined : condition);
      if (!goesOn) return NOTHING;
      walk.until('continue', () => walk.evaluate(body));
      for (const update of updates) walk.evaluate(update);
      if ([...kept].some(([variable, value]) => variable.value !== value)) throw new Jump('lost');
      throw new Jump('end', walk.effect('again', state()));
    };
    return walk.until('break', () => walk.repeating(round, goRound));
  });
}
