import { isDeepStrictEqual as same } from 'node:util';
import { schemaBreaks } from './schema-breaks.mjs';

/** @import { CommandSurface, Surface, Value } from './surface.mjs' */

/**
 * A host that runs unattended has nobody to ask, so a tool that comes to need approval stops working there.
 *
 * @param {Record<string, unknown>} annotations
 */
function needsApproval({ readOnlyHint, destructiveHint = true, openWorldHint = true }) {
  return !readOnlyHint && Boolean(destructiveHint || openWorldHint);
}

/**
 * @template T
 * @param {Record<string, T> | T[]} old
 * @param {Record<string, T> | T[]} now
 * @param {(key: string) => string} nameOf
 * @param {(old: T, now: T, at: string) => string[]} compare
 * @returns {string[]}
 */
function eachKept(old, now, nameOf, compare) {
  const kept = new Map(Object.entries(now));
  return Object.entries(old).flatMap(([key, before]) => {
    const after = kept.get(key);
    return after === undefined ? `${nameOf(key)} is gone` : compare(before, after, nameOf(key));
  });
}

/** @type {(value: Value) => readonly string[] | undefined} */
const takenBy = ({ choices, accepts }) => choices ?? accepts?.split(' ');

/** @type {(old: Value, now: Value, at: string) => string[]} */
function valueBreaks(old, now, at) {
  const [had, has] = [takenBy(old), takenBy(now)];
  const lost = has ? had?.filter((value) => !has.includes(value)) : [];
  return [
    now.takes !== old.takes &&
      now.takes !== 'optional' &&
      `takes ${now.takes === 'none' ? 'no' : 'a'} value now`,
    old.many && !now.many && 'takes only one value now',
    !lost && 'no longer takes any text',
    lost?.length && `no longer takes ${lost.join(' ')}`,
    'default' in old && !same(old.default, now.default) && 'has another default',
  ].flatMap((problem) => (problem ? `${at} ${problem}` : []));
}

/** @type {(old: CommandSurface, now: CommandSurface, at: string) => string[]} */
function commandBreaks(old, now, at) {
  /** @param {string} flag */
  const flagName = (flag) => `${at} ${flag}`;
  const added = now.arguments.slice(old.arguments.length);
  return [
    ...eachKept(old.arguments, now.arguments, (index) => `${at} argument ${Number(index) + 1}`, valueBreaks),
    ...(added.some(({ takes }) => takes === 'required') ? [`${at} needs another argument`] : []),
    ...eachKept(old.flags, now.flags, flagName, (before, after, flag) => [
      ...valueBreaks(before, after, flag),
      ...(after.conflicts ?? [])
        .filter((other) => other in old.flags && !before.conflicts?.includes(other))
        .map((other) => `${flag} now conflicts with ${other}`),
    ]),
    ...Object.keys(now.flags)
      .filter((flag) => now.flags[flag]?.mandatory && !old.flags[flag]?.mandatory)
      .map((flag) => `${flagName(flag)} is now required`),
  ];
}

/** @type {(old: Surface['tools'][string], now: Surface['tools'][string], at: string) => string[]} */
function toolBreaks(old, now, at) {
  return [
    ...schemaBreaks(old.input, now.input, at),
    ...(needsApproval(now.annotations) && !needsApproval(old.annotations)
      ? [`${at} now needs approval`]
      : []),
  ];
}

/**
 * Every removal and narrowing from `old` to `now`. An addition or a widening is none.
 *
 * @param {Surface} old
 * @param {Surface} now
 * @returns {string[]}
 */
export function breaksOf(old, now) {
  return [
    ...eachKept(
      old.exitCodes,
      now.exitCodes,
      (name) => `exit code "${name}"`,
      (before, after, at) => (before === after ? [] : [`${at} is ${after}, and was ${before}`]),
    ),
    ...eachKept(old.tools, now.tools, String, toolBreaks),
    ...eachKept(old.commands, now.commands, String, commandBreaks),
  ];
}
