import { type ParseError, parse, printParseErrorCode, visit } from 'jsonc-parser';
import type * as z from 'zod';
import { RatchetError } from './errors.ts';
import { nearest } from './nearest.ts';

const MAX_DEPTH = 32;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function refuseDeepNesting(text: string, place: string): void {
  let depth = 0;
  const enter = (): void => {
    if (++depth <= MAX_DEPTH) return;
    throw new RatchetError('too-deep', `${place} nests deeper than ${MAX_DEPTH} levels.`, 'Flatten it.');
  };
  const leave = (): void => {
    depth--;
  };
  visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave });
}

/** Parses an object that a person typed, so comments and a trailing comma are fine. */
export function parseUserObject(text: string, file: string, firstLine: number = 1): Record<string, unknown> {
  refuseDeepNesting(text, `${file}:${firstLine}`);
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (!error && isRecord(value)) return value;
  const line = firstLine + text.slice(0, error?.offset ?? 0).split('\n').length - 1;
  const cause = error ? printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&') : 'no {…} object';
  throw new RatchetError(
    'bad-json',
    `${file}:${line}: line ${line} is not a valid JSON object (${cause.toLowerCase()}).`,
    'Mend that line; the file was not changed.',
  );
}

export function describeIssues(error: z.ZodError): string {
  return error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `"${path.join('.')}": ${message}` : message))
    .join('; ');
}

export function plainKey(key: string): string {
  return key.toLowerCase().replace(/[-_\s]/g, '');
}

/** Respells keys that differ from a known one only in letter case, dashes or underscores, and warns of the rest. */
export function withKnownKeys(
  object: Record<string, unknown>,
  known: string[],
  warn: (text: string) => void,
): Record<string, unknown> {
  const respelled: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(object)) {
    const match = known.find((each) => plainKey(each) === plainKey(key));
    if (!match) warn(`the unknown key "${key}" is not used. The nearest is "${nearest(key, known)}".`);
    else if (value !== null) respelled[match] = value;
  }
  return respelled;
}

/** The last line of `output` that is a JSON object. */
export function lastJsonObject(output: string): Record<string, unknown> | undefined {
  return output
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line.startsWith('{'))
    .map(parseOrUndefined)
    .findLast(isRecord);
}

export function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
