import { field, partsOf, type Syntax } from '../../syntax.ts';
import { memberOf, nameOfEntry, open } from '../members.ts';
import { equals } from '../operators.ts';
import { keyOf, NOTHING, type Value } from '../values.ts';
import { Jump, type Walk } from '../walk.ts';

export const PATTERN: RegExp =
  /^(object|array|(object_)?assignment|rest)_pattern$|^(required|optional)_parameter$/;

/** Gives a value to an inner pattern, a name or a place. */
type Binder = (target: Syntax, value: Value) => void;

function takeMembers(walk: Walk, pattern: Syntax, holder: Value, give: Binder): void {
  const taken: string[] = [];
  // Even a pattern that takes nothing fails on what is absent.
  open(walk, holder, `{} of ${keyOf(holder)}`);
  for (const entry of partsOf(pattern)) {
    if (entry.type === 'rest_pattern') {
      give(entry, walk.make('rest', [walk.read(`all but ${taken.toSorted()}`, [holder])]));
      continue;
    }
    const name = nameOfEntry(entry);
    if (name === undefined) throw new Jump('lost');
    taken.push(name);
    give(field(entry, 'value') ?? entry, memberOf(walk, holder, name));
  }
}

function takeItems(walk: Walk, pattern: Syntax, list: Value, give: Binder): void {
  const places = pattern.children.slice(1, -1);
  const held = walk.unshared.get(list.key);
  const known = held?.has('length') && !places.some(({ type }) => type === 'rest_pattern') ? held : undefined;
  const layout = places.map(({ type, isNamed }) => (isNamed && type !== 'rest_pattern' ? '_' : type));
  // To go through anything but a plain array can run its code.
  const step = known ? NOTHING : walk.effect(`take ${layout.join(' ').replace(/_ ,$/, '_')}`, [list]);
  let at = 0;
  for (const place of places)
    if (!place.isNamed) at++;
    else give(place, known ? (known.get(String(at)) ?? NOTHING) : walk.term(`item ${at}`, [step]));
}

/** Takes a value apart by one level of a pattern. */
export function destructure(walk: Walk, pattern: Syntax, value: Value, give: Binder): void {
  if (pattern.type === 'object_pattern') takeMembers(walk, pattern, value, give);
  else if (pattern.type === 'array_pattern') takeItems(walk, pattern, value, give);
  else {
    const target = field(pattern, 'left', 'pattern') ?? partsOf(pattern)[0];
    const fallback = field(pattern, 'right', 'value');
    if (!target) throw new Jump('lost');
    give(target, fallback && equals(walk, value, NOTHING) ? walk.evaluate(fallback) : value);
  }
}
