import * as z from 'zod';
import { RatchetError } from '../system/errors.ts';
import { describeIssues, isRecord } from '../system/json.ts';

// JSON and times as `continuous-refactoring` writes them, so that either program's diffs stay small.

const TIME: RegExp = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** A time with no offset is UTC, so that every machine reads it alike. */
export function timeOf(text: string): number {
  const [, day, clock = '00:00', offset = 'Z'] = TIME.exec(text.trim()) ?? [];
  const zone = offset
    .toUpperCase()
    .replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`);
  return day ? Date.parse(`${day}T${clock}${zone}`) : Number.NaN;
}

export function stamp(time: number): string {
  return new Date(time).toISOString().replace('Z', '+00:00');
}

export const timeSchema: z.ZodString = z
  .string()
  .refine((text) => !Number.isNaN(timeOf(text)), 'must be a time like 2026-05-07T14:11:38.545-07:00');

function sortingKeys(_key: string, value: unknown): unknown {
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

export function sortedJson(value: object): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, sortingKeys, 2).replace(/[\u007f-\uffff]/g, escaped)}\n`;
}

export function checked<T>(schema: z.ZodType<T>, value: unknown, file: string): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new RatchetError(
    'bad-migration',
    `${file}: ${describeIssues(parsed.error)}.`,
    'Mend that; the file was not changed.',
  );
}
