import * as z from 'zod';
import { commandsOf } from './front-doors.mjs';

/**
 * @import { Argument, Command, Option } from 'commander'
 * @import { FrontDoors } from './front-doors.mjs'
 *
 * @typedef {Record<string, any>} Schema
 * @typedef {object} Value What a flag or an argument takes.
 * @property {'none' | 'optional' | 'required'} takes
 * @property {boolean} [many]
 * @property {readonly string[]} [choices]
 * @property {string} [accepts] Those of the probes that its parser lets through, with spaces between.
 * @property {unknown} [default]
 * @typedef {Value & { mandatory?: boolean, conflicts?: string[] }} Flag
 * @typedef {{ arguments: Value[], flags: Record<string, Flag> }} CommandSurface
 *
 * @typedef {object} Surface All that a user's scripts and prompts can rely on when they call.
 * @property {Record<string, number>} exitCodes
 * @property {Record<string, { annotations: Record<string, unknown>, input: Schema }>} tools
 * @property {Record<string, CommandSurface>} commands
 */

/** A parser cannot be read as a schema can, so it is tried. Add to these, and remove none. */
const PROBES = '-1 0 0.5 1 2 32 1000 1000000 word a:b .py,.ts 2/3 5m 07:30 7am $5'.split(' ');

/**
 * @param {Option | Argument} given
 * @param {Value['takes']} takes
 * @returns {Value}
 */
function valueTaken({ variadic, argChoices, parseArg, defaultValue }, takes) {
  /** @param {string} probe */
  const isAccepted = (probe) => {
    try {
      parseArg?.(probe, undefined);
      return true;
    } catch {
      return false;
    }
  };
  return {
    takes,
    many: variadic || undefined,
    choices: argChoices,
    accepts: takes === 'none' || argChoices || !parseArg ? undefined : PROBES.filter(isAccepted).join(' '),
    default: defaultValue,
  };
}

/**
 * @param {Option} option
 * @param {readonly Option[]} all
 * @returns {[string, Flag][]} One entry for each spelling.
 */
function flagsOf(option, all) {
  /** @type {(one: any, other: Option) => boolean} */
  const excludes = (one, other) => one.conflictsWith.includes(other.attributeName());
  const conflicts = all.filter((other) => excludes(option, other) || excludes(other, option));
  const flag = {
    ...valueTaken(option, option.required ? 'required' : option.optional ? 'optional' : 'none'),
    mandatory: option.mandatory || undefined,
    conflicts: conflicts.length > 0 ? conflicts.flatMap(({ long }) => long ?? []) : undefined,
  };
  return [option.short, option.long].flatMap((spelling) => (spelling ? [[spelling, flag]] : []));
}

/**
 * @param {Command} command
 * @returns {CommandSurface}
 */
function commandSurface({ registeredArguments, options }) {
  return {
    arguments: registeredArguments.map((each) => valueTaken(each, each.required ? 'required' : 'optional')),
    flags: Object.fromEntries(options.flatMap((option) => flagsOf(option, options))),
  };
}

/**
 * With the limits that `tools/list` leaves unsaid, and without the wording.
 *
 * @param {import('zod').ZodType} input
 * @returns {Schema}
 */
function schemaOf(input) {
  const { $schema: _, ...schema } = z.toJSONSchema(input, { io: 'input' });
  /** @type {(key: string, value: unknown) => unknown} */
  const unworded = (key, value) => (key === 'description' && typeof value === 'string' ? undefined : value);
  return JSON.parse(JSON.stringify(schema, unworded));
}

/**
 * @param {FrontDoors} doors
 * @returns {Surface}
 */
export function surfaceOf({ EXIT, TOOLS, program }) {
  const tools = TOOLS.map(({ name, annotations, input }) => [name, { annotations, input: schemaOf(input) }]);
  const commands = commandsOf(program).flatMap(([words, command]) =>
    [command.name(), ...command.aliases()].map((name) => [
      ['ratchet', ...words].with(-1, name).join(' '),
      commandSurface(command),
    ]),
  );
  const surface = {
    exitCodes: EXIT,
    tools: Object.fromEntries(tools),
    commands: Object.fromEntries(commands),
  };
  return JSON.parse(JSON.stringify(surface));
}
