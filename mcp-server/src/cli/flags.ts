import { InvalidArgumentError, Option } from 'commander';
import { type Settings, settingsSchema } from '../settings/schema.ts';

const MAX_SECONDS = 2_000_000;

function toNumber(text: string): number {
  return /^\s*-?\d+(\.\d+)?\s*$/.test(text) ? Number(text) : Number.NaN;
}

export function seconds(text: string): number {
  const value = toNumber(text);
  if (value >= 0 && value <= MAX_SECONDS) return value;
  throw new InvalidArgumentError(`Give a number of seconds from 0 to ${MAX_SECONDS}.`);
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

/** A flag for a setting, checked by the same rule as the settings file. */
function settingFlag(name: keyof Settings, value: '<n>' | '<seconds>' | '<text>' | '<command>'): Option {
  const schema = settingsSchema.shape[name].unwrap();
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${value}`;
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
  return [choiceFlag('with', 'agent'), settingFlag('agentCommand', '<command>')];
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
