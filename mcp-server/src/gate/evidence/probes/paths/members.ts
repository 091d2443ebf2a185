import { targetOf } from '../constructs.ts';
import { bare, field, leavesOf, partsOf, type Syntax, within } from '../syntax.ts';
import { isCertainlyNull, isCertainlyPresent } from './operators.ts';
import { keyOf, NOTHING, type Value } from './values.ts';
import type { Walk } from './walk.ts';

/** The name of an entry of an object or of a pattern, where it is written plainly. */
export function nameOfEntry(entry: Syntax): string | undefined {
  const key = entry.type.startsWith('shorthand_') ? entry : field(entry, 'key', 'left');
  return key && /^(shorthand_|property_identifier$)/.test(key.type) && key.text !== '__proto__'
    ? key.text
    : undefined;
}

/**
 * Notes the use of a member or an item, which fails where the holder is absent. Where only one version does it,
 * it may have moved above the test that guarded it, so the holder must be known to be there.
 */
export function open(walk: Walk, holder: Value, what: string): void {
  walk.opened.add(holder.key);
  walk.risks.set(what, (other) => {
    if (isCertainlyNull(walk, holder)) return false;
    const cannotFail = walk.language === 'rust' || holder.isAtHand || other.opened.has(holder.key);
    return cannotFail || isCertainlyPresent(walk, holder);
  });
}

/** `holder.name`. */
export function memberOf(walk: Walk, holder: Value, name: string): Value {
  const held = walk.unshared.get(holder.key);
  const isLacking = held && !held.has('length') && !(name in Object.prototype);
  const known = held?.get(name) ?? (isLacking ? NOTHING : undefined);
  if (known) return known;
  open(walk, holder, `${keyOf(holder)}.${name}`);
  const { restless } = walk.ground;
  if (!restless || restless.has(name)) return walk.read(`.${name}`, [holder]);
  walk.readAt.set(name, (walk.readAt.get(name) ?? new Set<number>()).add(walk.effects.length));
  return walk.computed(`.${name} after ${walk.lastCalled.get(holder.key)}`, [holder]);
}

/** The members that these functions are seen to change: those that they set, and the sizes of what they hold. */
export function restlessIn(functions: Syntax[]): Set<string> {
  const targets = functions.flatMap((each) => within(each)).flatMap((node) => targetOf(node) ?? []);
  return new Set(['length', 'size', ...targets.flatMap(leavesOf).map(({ text }) => text)]);
}

/** The members that one walk read at a moment at which the other did not. */
export function readApart(old: Walk, fresh: Walk): string[] {
  const momentsOf = (walk: Walk, name: string): string => String([...(walk.readAt.get(name) ?? [])]);
  return [...old.readAt.keys()].filter(
    (name) => fresh.readAt.has(name) && momentsOf(old, name) !== momentsOf(fresh, name),
  );
}

/** The names of what a JavaScript object or array holds, where all of it is written out. */
export function namesOfEntries(node: Syntax): string[] | undefined {
  const entries = partsOf(node);
  if (node.type === 'object') {
    const names = entries.flatMap((entry) => nameOfEntry(entry) ?? []);
    return names.length === entries.length && !names.includes('length') ? names : undefined;
  }
  const hasHole = node.children.some(({ text }, at) => text === ',' && !node.children[at - 1]?.isNamed);
  const isPlain = !hasHole && entries.every((entry) => bare(entry).type !== 'spread_element');
  return node.type === 'array' && isPlain ? entries.map((_, at) => String(at)) : undefined;
}
