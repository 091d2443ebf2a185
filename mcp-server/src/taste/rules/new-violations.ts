import { distance } from 'fastest-levenshtein';
import type { Violation } from './detect.ts';

const MOST_COMPARED = 200;

type Likeness = (old: Violation, fresh: Violation) => boolean;

/** From the surest sign that two are one violation to the weakest. Code may move, and be edited as it does. */
const LIKENESSES: Likeness[] = [
  (old, fresh): boolean => old.text === fresh.text && old.file === fresh.file,
  (old, fresh): boolean => old.text === fresh.text && old.text !== '',
  (old, fresh): boolean =>
    fresh.value !== undefined ||
    distance(old.text, fresh.text) * 2 < Math.max(old.text.length, fresh.text.length),
];

/** Those after a change that were not there before it, or are worse; and how many it did away with. */
export function compareViolations(
  before: Violation[],
  after: Violation[],
): { added: Violation[]; removed: number } {
  const left = [...before];
  let added = after;
  for (const isLike of LIKENESSES) {
    if (isLike === LIKENESSES.at(-1) && added.length > MOST_COMPARED) break;
    added = added.filter((fresh) => {
      const at = left.findIndex((old) => (fresh.value ?? 0) <= (old.value ?? 0) && isLike(old, fresh));
      return at < 0 || left.splice(at, 1).length === 0;
    });
  }
  return { added, removed: left.length };
}
