import { listed } from '../../../../system/wording.ts';
import { CHOICE, LOOP } from '../constructs.ts';
import type { Dialect } from '../dialects.ts';
import { type CodeSide, type Sides, spelledOut } from '../sides.ts';
import { field, quoted, type Syntax, shapeOf, within } from '../syntax.ts';
import { piecesOf } from '../words.ts';
import { partAt } from './bindings.ts';
import { evaluate } from './evaluate.ts';
import { Facts } from './facts.ts';
import { enter, signatureOf } from './functions.ts';
import { hasLocals } from './javascript/locals.ts';
import { readApart, restlessIn } from './members.ts';
import { isCertain, isCertainlyNull, isTrue } from './operators.ts';
import { FALSE, keyOf, NULL, plainType, TRUE, type Value } from './values.ts';
import { type Ground, Jump, Walk } from './walk.ts';

const MOST_PATHS = 3000;

type Manner = Pick<Ground, 'dialect' | 'unchanged' | 'followsLocals' | 'restless'>;

interface Walked {
  walk: Walk;
  end: Jump;
}

function hasBranches({ type, text }: Syntax): boolean {
  if ((type === 'expression_statement' && text.endsWith('}')) || /\?\.[\w[(]/.test(text)) return true;
  return CHOICE.test(type) || LOOP.test(type) || /switch|^try_statement/.test(type);
}

/** Takes off one end of two lists all that is alike there, and gives it in pairs. */
function takeAlike(old: Syntax[], fresh: Syntax[], end: 0 | -1): [Syntax, Syntax][] {
  const pairs: [Syntax, Syntax][] = [];
  for (;;) {
    const [a, b] = [old.at(end), fresh.at(end)];
    if (!a || !b || shapeOf(a) !== shapeOf(b)) return pairs;
    old.splice(end, 1);
    fresh.splice(end, 1);
    pairs.push([a, b]);
  }
}

/** The statements with branches that stand, as they were, before and after the change. */
function unchangedIn(before: Syntax, after: Syntax, found: Set<Syntax>): Set<Syntax> {
  const [old, fresh] = [[...before.children], [...after.children]];
  const isBlock = /^(block|statement_(block|list))$/.test(before.type) && before.type === after.type;
  for (const [a, b] of [...takeAlike(old, fresh, 0), ...takeAlike(old, fresh, -1)])
    if (isBlock && hasBranches(a)) found.add(a).add(b);
  if (old.length === fresh.length)
    for (const [at, node] of old.entries()) {
      const other = fresh[at];
      if (other?.type === node.type) unchangedIn(node, other, found);
    }
  return found;
}

/** Whether a variable that both declare has the same type in both. */
function keepsTypes(before: Syntax, after: Syntax): boolean {
  const typesOf = (root: Syntax): Map<string, string> =>
    new Map(
      within(root).flatMap((node) => {
        // Go takes a number's type from its spelling.
        const isGo = /^(short_var_declaration|var_spec)$/.test(node.type);
        const [, counter, fraction] = (isGo && /^(\w+)\s*:?=\s*-?\d+(\.\d*)?$/.exec(node.text)) || [];
        if (counter) return [[counter, fraction ? 'float64' : 'int'] as const];
        if (!/^(var_spec|let_declaration|variable_declarator)$/.test(node.type)) return [];
        const [name, type] = [
          field(node, 'name', 'pattern'),
          field(node, 'type') ?? field(node.parent, 'type'),
        ];
        return name && type && type.text !== 'var' ? [[name.text, plainType(type.text)] as const] : [];
      }),
    );
  const old = typesOf(before);
  return [...typesOf(after)].every(([name, type]) => (old.get(name) ?? type) === type);
}

function walkThrough(ground: Ground, side: CodeSide, definition: Syntax): Walked {
  const walk = new Walk(ground, side, evaluate);
  walk.declare('this', { ...walk.term('this'), isAtHand: true });
  try {
    return { walk, end: new Jump('return', enter(walk, definition, 'argument')) };
  } catch (end) {
    if (end instanceof Jump) return { walk, end };
    throw end;
  }
}

function isSameValue(old: Walk, walk: Walk, a: Value, b: Value): boolean {
  const parts = walk.language === 'go' ? (a.parts ?? b.parts) : undefined;
  if (parts) return parts.every((_, at) => isSameValue(old, walk, partAt(walk, a, at), partAt(walk, b, at)));
  if (a.isWhole && b.isWhole && walk.ground.dialect.isTyped) return isCertain(walk, a, '==', b);
  // Only of an error, since a nil pointer that is returned as an interface is not nil.
  const isNoError = (value: Value): boolean =>
    value === NULL ||
    ([old, walk].some(({ errors }) => errors.has(value.key)) && isCertainlyNull(walk, value));
  if (walk.language === 'go' && [a, b].includes(NULL)) return [a, b].every(isNoError);
  const isBoolean = walk.ground.dialect.isTyped && [a, b].some((each) => each === TRUE || each === FALSE);
  return isBoolean && !a.isWhole && !b.isWhole ? isTrue(walk, a) === isTrue(walk, b) : keyOf(a) === keyOf(b);
}

/** Whether one makes once what the other makes anew in each round. */
function sharesMore(old: Walk, fresh: Walk): boolean {
  return [...old.madeIn].some(([key, round]) => fresh.madeIn.has(key) && fresh.madeIn.get(key) !== round);
}

function endAlike(old: Walked, fresh: Walked): boolean {
  const ends = [old.end.kind, fresh.end.kind];
  if (ends.includes('never')) return true;
  if (ends[0] !== ends[1] || !(ends[0] === 'return' || ends[0] === 'end')) return false;
  if (ends[0] === 'end' && sharesMore(old.walk, fresh.walk)) return false;
  const risksMore = (one: Walk, other: Walk): boolean =>
    [...one.risks].some(([key, isSafe]) => !other.risks.has(key) && !isSafe(other));
  return (
    String(old.walk.effects) === String(fresh.walk.effects) &&
    isSameValue(old.walk, fresh.walk, old.end.value, fresh.end.value) &&
    !risksMore(old.walk, fresh.walk) &&
    !risksMore(fresh.walk, old.walk)
  );
}

/** What had to be assumed, if the two walk alike on every path. There must not be too many. */
function walkAll(manner: Manner, sides: Sides, before: Syntax, after: Syntax): string[] | undefined {
  const ground: Ground = { ...manner, facts: new Facts(), keys: new Map(), assumed: new Set() };
  const moved = new Set<string>();
  for (let paths = 0; paths < MOST_PATHS; paths++) {
    const [old, fresh] = [walkThrough(ground, sides.before, before), walkThrough(ground, sides.after, after)];
    if (!endAlike(old, fresh)) return undefined;
    for (const name of readApart(old.walk, fresh.walk)) moved.add(quoted(`.${name}`));
    if (ground.facts.turnToNextPath()) continue;
    if (manner.restless)
      ground.assumed.add(
        `no call changes ${listed([...moved], 5) || 'a member'}, now read at another moment`,
      );
    return [...ground.assumed];
  }
  return undefined;
}

/** The ways to walk them, the cheapest and surest first. */
function mannersFor(dialect: Dialect, sides: Sides, before: Syntax, after: Syntax): Manner[] {
  // Stepping over what is unchanged saves paths, but forgets what its conditions showed.
  const unchanged = unchangedIn(before, after, new Set());
  const skips = unchanged.size > 0 ? [unchanged, new Set<Syntax>()] : [unchanged];
  const pieces = [...piecesOf(before, sides.before), ...piecesOf(after, sides.after)];
  const sure = (pieces.some(hasLocals) ? [false, true] : [false]).flatMap((followsLocals) =>
    skips.map((skipped): Manner => ({ dialect, unchanged: skipped, followsLocals })),
  );
  // To extract a function often moves a read past a call. To move one and do nothing else is a slip.
  const isExtracted = !dialect.isTyped && pieces.filter(({ isFunction }) => isFunction).length > 2;
  if (!isExtracted) return sure;
  const restless = restlessIn(pieces);
  return [...sure, ...sure.map((manner) => ({ ...manner, restless }))];
}

/**
 * Whether two versions of a function, read with nothing run, do the same things in the same order and give the
 * same result on every path. It sees through variables, the form of branches, and what only one side defines.
 * It gives what it had to assume. No answer says only that this could not be shown.
 */
export function samePaths(
  dialect: Dialect,
  sides: Sides,
  before: Syntax,
  after: Syntax,
): string[] | undefined {
  const signature = (node: Syntax, side: CodeSide): string =>
    signatureOf(node, (leaf) => spelledOut(leaf, side), dialect.name);
  if (signature(before, sides.before) !== signature(after, sides.after) || !keepsTypes(before, after))
    return undefined;
  for (const manner of mannersFor(dialect, sides, before, after)) {
    const assumed = walkAll(manner, sides, before, after);
    if (assumed) return assumed;
  }
  return undefined;
}
