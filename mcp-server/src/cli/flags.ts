import { InvalidArgumentError, Option } from 'commander';
import { parseDeadline } from '../runner/limits/deadline.ts';
import { EFFORTS } from '../settings/effort.ts';
import { type Settings, settingsSchema } from '../settings/schema.ts';
import type { Shard } from '../targets/shard.ts';

const MAX_JOBS = 32;
const MAX_SECONDS = 2_000_000;

function toNumber(text: string): number {
  return /^\s*-?\d+(\.\d+)?\s*$/.test(text) ? Number(text) : Number.NaN;
}

export function seconds(text: string): number {
  const value = toNumber(text);
  if (value >= 0 && value <= MAX_SECONDS) return value;
  throw new InvalidArgumentError(`Give a number of seconds from 0 to ${MAX_SECONDS}.`);
}

export function jobCount(text: string): number {
  const value = toNumber(text);
  if (Number.isInteger(value) && value >= 1 && value <= MAX_JOBS) return value;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_JOBS}.`);
}

export function shardOf(text: string): Shard {
  const [, index = 0, count = 0] = /^\s*(\d{1,3})\s*\/\s*(\d{1,3})\s*$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write it as 2/3: the second of three, counted from 1, of at most 999.');
}

/** A list in one argument, which may be given more than once. */
export function separatedBy(separator: RegExp): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    const items = text.split(separator).filter((item) => item.trim() !== '');
    if (items.length === 0) throw new InvalidArgumentError('The list is empty.');
    return [...earlier, ...items];
  };
}

/** A colon separates, unless it follows a Windows drive letter. */
export const COLON: RegExp = process.platform === 'win32' ? /(?<!(?:^|:)[A-Za-z]):|:(?![\\/])/ : /:/;

export function flagNamed(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A flag for a setting, checked by the same rule as the settings file. */
function settingFlag(name: keyof Settings, value: '<n>' | '<seconds>' | '<text>' | '<command>'): Option {
  const schema = settingsSchema.shape[name].unwrap();
  const flag = `${flagNamed(name)} ${value}`;
  const isNumber = value === '<n>' || value === '<seconds>';
  return new Option(flag, schema.description).argParser((text) => {
    const parsed = schema.safeParse(isNumber ? toNumber(text) : text);
    if (parsed.success) return parsed.data;
    throw new InvalidArgumentError(`${parsed.error.issues[0]?.message}.`);
  });
}

export function validationFlags(): Option[] {
  return [
    settingFlag('validationCommand', '<command>'),
    settingFlag('validationTimeout', '<seconds>'),
    settingFlag('silenceTimeout', '<seconds>'),
    new Option('--allow-red-baseline', settingsSchema.shape.allowRedBaseline.unwrap().description),
  ];
}

function choiceFlag(name: 'with' | 'evidence' | 'review', value: string): Option {
  const { description, options } = settingsSchema.shape[name].unwrap();
  return new Option(`--${name} <${value}>`, description).choices(options);
}

export function evidenceFlag(): Option {
  return choiceFlag('evidence', 'level');
}

export function agentFlags(): Option[] {
  const { effort, maxAllowedEffort } = settingsSchema.shape;
  return [
    choiceFlag('with', 'agent'),
    settingFlag('agentCommand', '<command>'),
    settingFlag('model', '<text>'),
    new Option('--default-effort, --effort <level>', effort.unwrap().description).choices(EFFORTS),
    new Option('--max-allowed-effort <level>', maxAllowedEffort.unwrap().description).choices(EFFORTS),
  ];
}

function dollars(text: string): number {
  const value = toNumber(text.replace(/^\$/, ''));
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Give an amount of US dollars above 0, such as 5 or 0.50.');
}

function tokens(text: string): number {
  const [, digits = '', unit = ''] = /^(.*?)([km]?)$/.exec(text.trim().toLowerCase()) ?? [];
  const value = Math.round(toNumber(digits) * ({ k: 1e3, m: 1e6 }[unit] ?? 1));
  if (value > 0 && Number.isSafeInteger(value)) return value;
  throw new InvalidArgumentError('Give a number of tokens above 0, such as 50000, 800k or 2m.');
}

function deadline(text: string): number {
  const now = Date.now();
  const time = parseDeadline(text, now);
  if (time > now) return time;
  throw new InvalidArgumentError(
    time <= now ? 'That time has passed.' : 'Give a time such as 07:30, 7am, 90m, 8h or 2030-01-31T07:30.',
  );
}

export function budgetFlags(): Option[] {
  return [
    new Option('--max-cost <usd>', 'stop at this cost, as Claude Code reckons it').argParser(dollars),
    new Option('--max-tokens <n>', 'stop after this many tokens, cached ones included').argParser(tokens),
    new Option(
      '--until <time>',
      'stop at a time (07:30, 7am, an ISO date and time) or after one (8h, 90m)',
    ).argParser(deadline),
  ];
}

export function agentAndValidationFlags(): Option[] {
  return [
    ...agentFlags(),
    ...validationFlags(),
    evidenceFlag(),
    choiceFlag('review', 'when'),
    new Option('--tests-first', settingsSchema.shape.testsFirst.unwrap().description),
    new Option('--no-tests-first', 'Hold such a change at once.'),
    settingFlag('commitMessagePrefix', '<text>'),
  ];
}

export function capFlags(): Option[] {
  return [
    settingFlag('maxRefactors', '<n>'),
    settingFlag('maxAttempts', '<n>'),
    settingFlag('maxConsecutiveFailures', '<n>'),
  ];
}
