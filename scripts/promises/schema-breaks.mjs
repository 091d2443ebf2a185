import { isDeepStrictEqual as same } from 'node:util';

/** @import { Schema } from './surface.mjs' */

const FLOORS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const CEILINGS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const COMPARED = [
  ...FLOORS,
  ...CEILINGS,
  ...['type', 'enum', 'const', 'default', 'items', 'properties', 'required', 'additionalProperties'],
];

/** @type {(value: unknown) => string} */
const show = (value) => JSON.stringify(value) ?? 'none';

/**
 * @param {Schema} schema
 * @returns {Schema[]} Its alternatives, each of one type.
 */
function branchesOf({ anyOf, oneOf, ...rest }) {
  /** @type {Schema[] | undefined} */
  const listed = anyOf ?? oneOf;
  if (listed) return listed.flatMap((branch) => branchesOf({ ...rest, ...branch }));
  return Array.isArray(rest.type) ? rest.type.map((type) => ({ ...rest, type })) : [rest];
}

/**
 * @param {Schema} schema
 * @returns {unknown[] | undefined}
 */
function valuesOf(schema) {
  return 'const' in schema ? [schema.const] : schema.enum;
}

/** @type {(old: Schema, now: Schema, at: string) => string[]} */
function valueBreaks(old, now, at) {
  const [had, has] = [valuesOf(old), valuesOf(now)];
  if (!has) return [];
  if (!had) return [`${at} is now limited to ${show(has)}`];
  return had.filter((value) => !has.includes(value)).map((value) => `${at} no longer takes ${show(value)}`);
}

/** @type {(old: Schema, now: Schema, at: string) => string[]} */
function keywordBreaks(old, now, at) {
  const changed = [
    ...FLOORS.filter((key) => now[key] > (old[key] ?? -Infinity)),
    ...CEILINGS.filter((key) => now[key] < (old[key] ?? Infinity)),
    ...('default' in old && !same(old.default, now.default) ? ['default'] : []),
    // A pattern, or any keyword that is not understood here, may only go.
    ...Object.keys(now).filter((key) => !COMPARED.includes(key) && !same(old[key], now[key])),
  ];
  return changed.map((key) => `${at} has ${key} ${show(now[key])}, and had ${show(old[key])}`);
}

/** @type {(old: Schema, now: Schema, at: string) => string[]} */
function objectBreaks(old, now, at) {
  /** @type {string[]} */
  const required = now.required ?? [];
  const [hadOthers, hasOthers] = [old, now].map(({ additionalProperties: others = true }) =>
    others === true ? {} : others,
  );
  return [
    ...Object.entries(old.properties ?? {}).flatMap(([name, schema]) =>
      now.properties?.[name]
        ? schemaBreaks(schema, now.properties[name], `${at}.${name}`)
        : `${at}.${name} is gone`,
    ),
    ...required
      .filter((name) => !old.required?.includes(name))
      .map((name) => `${at}.${name} is now required`),
    ...(hadOthers && !hasOthers ? [`${at} no longer takes other keys`] : []),
    ...(hadOthers && hasOthers ? schemaBreaks(hadOthers, hasOthers, `${at}.*`) : []),
  ];
}

/** @type {(old: Schema, now: Schema, at: string) => string[]} */
function branchBreaks(old, now, at) {
  return [
    ...valueBreaks(old, now, at),
    ...keywordBreaks(old, now, at),
    ...(now.items ? schemaBreaks(old.items ?? {}, now.items, `${at}[]`) : []),
    ...(now.type === 'object' ? objectBreaks(old, now, at) : []),
  ];
}

/**
 * The ways in which a value that fitted `old` might not fit `now`.
 *
 * @param {Schema} old
 * @param {Schema} now
 * @param {string} at
 * @returns {string[]}
 */
export function schemaBreaks(old, now, at) {
  return branchesOf(old).flatMap((branch) => {
    const fitting = [undefined, branch.type, branch.type === 'integer' && 'number'];
    const [fewest] = branchesOf(now)
      .filter(({ type }) => fitting.includes(type))
      .map((each) => branchBreaks(branch, each, at))
      .sort((a, b) => a.length - b.length);
    return fewest ?? `${at} no longer takes any ${branch.type ?? 'value'}`;
  });
}
