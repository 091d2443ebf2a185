import type { Pattern } from '../git/search.ts';

/** One item of a Precondition or a Definition of Done. All but `prose` need no model. */
export type Condition = { text: string } & (
  | { kind: 'exists' | 'absent'; place: string }
  | { kind: 'contains' | 'gone'; place: string; pattern: Pattern }
  | { kind: 'command'; command: string }
  | { kind: 'prose' }
);

/** A span of code that ends at its first closing mark, which is the group `mark`. */
const quoted = (mark: number): string => `(\`\`|\`(?!\`)) ?((?:(?!\\${mark}).)+?) ?\\${mark}`;
const ON_A_PLACE: RegExp = /^(exists|absent): *`([^`]+)`\.?$/i;
const ON_A_PATTERN: RegExp = new RegExp(
  `^(contains|gone): *${quoted(2)} +(?:in|from) +\`([^\`]+)\`\\.?$`,
  'i',
);
const COMMAND: RegExp = new RegExp(`^command: *${quoted(1)}\\.?$`, 'i');
const LONGEST_CHECK = 2000;

export const LOOKS_LIKE_A_CHECK: RegExp = /^(exists|absent|contains|gone|command):/i;

function patternOf(text: string): Pattern {
  const regex = /^\/(.+)\/$/.exec(text)?.[1];
  return { text: regex ?? text, isRegex: regex !== undefined };
}

export function conditionOf(text: string): Condition {
  if (text.length > LONGEST_CHECK) return { text, kind: 'prose' };
  const [, placeKind, place] = ON_A_PLACE.exec(text) ?? [];
  if (place) return { text, kind: placeKind?.toLowerCase() === 'exists' ? 'exists' : 'absent', place };
  const [, patternKind, , pattern, where] = ON_A_PATTERN.exec(text) ?? [];
  if (pattern && where) {
    const kind = patternKind?.toLowerCase() === 'gone' ? 'gone' : 'contains';
    return { text, kind, place: where, pattern: patternOf(pattern) };
  }
  const command = COMMAND.exec(text)?.[2];
  return command ? { text, kind: 'command', command } : { text, kind: 'prose' };
}
