import * as z from 'zod';
import { keywords, oneLine } from '../../system/wording.ts';

const MOST_CHARACTERS = 240;
const SAME_SHARE = 0.75;

export const insightSchema = z.object({
  text: z.string().trim().min(1).max(2000).describe('One sentence.'),
  check: z.string().trim().max(2000).describe('How anyone can tell that it holds.'),
  events: z.array(z.number()).max(50).describe('The `n` of each event that shows it.'),
});
export type Insight = z.infer<typeof insightSchema>;

/** Why it is not one short, checkable thing, if it is not. */
export function whyUnfit({ text, check }: Insight): string | undefined {
  const prose = text.replace(/`[^`]*`/g, 'code').replace(/\b(e\.g|i\.e|vs|etc)\./g, '');
  if (text.length > MOST_CHARACTERS || /\n|[.!?;]\s+\S/.test(prose))
    return `It is not atomic: make it one sentence of at most ${MOST_CHARACTERS} characters.`;
  if (keywords(check).size === 0 && !check.includes('`'))
    return 'It is not checkable: give a command to run or a place to look.';
  return check.length > MOST_CHARACTERS
    ? `Its check is longer than ${MOST_CHARACTERS} characters.`
    : undefined;
}

/** The first of `said` that has nearly all the words of `text`. */
export function alreadySaid(text: string, said: string[]): string | undefined {
  const words = [...keywords(text).keys()];
  return said.find((other) => {
    const theirs = keywords(other);
    const shared = words.filter((word) => theirs.has(word)).length;
    return oneLine(other).includes(oneLine(text)) || (shared > 1 && shared >= words.length * SAME_SHARE);
  });
}

/** A list item. In `CLAUDE.md` a bare `@path` would import that file, and `<!--` would hide what follows. */
export function entryOf({ text, check }: Insight, evidence: string): string {
  const sentence = (words: string): string => oneLine(words).replace(/(?<![.!?])$/, '.');
  const entry = `${sentence(text.replace(/^[-*#>\s]+/, ''))} Check: ${sentence(check)} Evidence: ${sentence(evidence)}`;
  return `- ${entry.replace(/`[^`]*`|(?<!\S)(@\S*[^\s.,;:)]|<!--)/g, (all, bare) => (bare ? `\`${bare}\`` : all))}`;
}
