import type { Node } from 'web-tree-sitter';
import type { Words } from '../job.ts';
import type { Entry, Value } from '../program.ts';
import { operatorOf, overlaps, type Stretch } from './syntax.ts';

const SEED = 20_240_229;
const SAMPLES_OF_A_PATTERN = 12;
const MOST_PATTERNS = 24;
const MOST_SETTINGS = 80;
const LONGEST_WORD = 60;

/** What a stretch of code mentions. */
export interface Mentions extends Words {
  patterns: string[];
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', 0: '\0' };

export function stringOf({ text, type }: Node): string {
  const inner = type === 'string' ? text.slice(1, -1) : text;
  return inner.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}

function literalOf(node: Node | null): Value | undefined {
  if (node?.type === 'string') return stringOf(node);
  if (node?.type === 'true' || node?.type === 'false') return node.type === 'true';
  return node?.type === 'number' && Number.isFinite(Number(node.text)) ? Number(node.text) : undefined;
}

/** Of `{ key: 1 }`, `{ key = 1 }`, `a.key === 1`, or `case 1` in `switch (a.key)`. */
function settingIn(node: Node): Entry[] {
  const field = (name: string): Node | null => node.childForFieldName(name);
  if (node.type === 'binary_expression' && !/^([!=]==?|\|\||\?\?)$/.test(operatorOf(node))) return [];
  const holder =
    node.type === 'switch_case'
      ? node.parent?.parent?.childForFieldName('value')
      : (field('key') ?? field('left'));
  const key = /^(?!typeof ).*?([\w$]+)\)?$/.exec(holder?.text.slice(-LONGEST_WORD) ?? '')?.[1];
  const value = literalOf(field('value') ?? field('right'));
  return key && value !== undefined ? [[key, value]] : [];
}

export function mentionsIn(root: Node, stretches?: Stretch[]): Mentions {
  const all = (...types: string[]): Node[] =>
    root.descendantsOfType(types).filter((node) => !stretches || overlaps(node, stretches));
  const isMethod = ({ parent }: Node): boolean =>
    parent?.type === 'member_expression' && parent.nextSibling?.type === 'arguments';
  const names = all(
    'property_identifier',
    'shorthand_property_identifier',
    'shorthand_property_identifier_pattern',
  );
  const strings = all('string', 'string_fragment').map(stringOf);
  return {
    strings,
    numbers: all('number').map(({ text }) => Number(text.replace(/_|n$/g, ''))),
    keys: [...names.filter((name) => !isMethod(name)).map(({ text }) => text), ...strings],
    settings: all('pair', 'object_assignment_pattern', 'binary_expression', 'switch_case').flatMap(settingIn),
    patterns: all('regex').map((regex) => regex.childForFieldName('pattern')?.text ?? ''),
  };
}

async function matching(patterns: string[]): Promise<string[]> {
  if (patterns.length === 0) return [];
  const fc = await import('fast-check');
  return patterns.slice(0, MOST_PATTERNS).flatMap((pattern) => {
    const literals = pattern.replace(/\\[a-zA-Z]/g, ' ').match(/\w+|[^\w\s\\^$()[\]{}|*?]/g) ?? [];
    // The generator knows no assertions. Anchored, it adds no padding.
    const plain = pattern.replace(/\(\?<?[=!][^()]*\)|\\[bB]/g, '');
    try {
      const strings = fc.stringMatching(new RegExp(`^(?:${plain})$`), { size: 'xsmall' });
      const samples = fc.sample(strings, { seed: SEED, numRuns: SAMPLES_OF_A_PATTERN });
      // What a lost flag or anchor would show on.
      const misses = samples.slice(0, 3).flatMap((text) => [`${text}z`, `z${text}`, `${text}\n${text}`]);
      return [...literals, ...samples, ...samples.map((text) => text.toUpperCase()), ...misses];
    } catch {
      return literals;
    }
  });
}

export async function wordsOf(mentions: Mentions[]): Promise<Words> {
  const all = <T>(pick: (each: Mentions) => T[]): T[] => [...new Set(mentions.flatMap(pick))];
  const strings = [...all((each) => each.strings), ...(await matching(all((each) => each.patterns)))];
  return {
    strings: [...new Set(strings)].filter(({ length }) => length <= LONGEST_WORD),
    settings: [
      ...new Map(all((each) => each.settings).map((entry) => [JSON.stringify(entry), entry])).values(),
    ].slice(0, MOST_SETTINGS),
    numbers: all((each) => each.numbers).filter(Number.isFinite),
    keys: all((each) => each.keys).filter(({ length }) => length <= LONGEST_WORD),
  };
}
