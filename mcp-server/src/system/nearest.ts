import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';

/** The candidate that `typed` most likely meant. The right name in another folder counts as near. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = typed.slice(0, 200).toLowerCase();
  let best: { candidate: string; score: number } | undefined;
  for (const candidate of candidates) {
    const offered = candidate.toLowerCase();
    const byName = distance(posix.basename(wanted), posix.basename(offered)) + 2.5;
    const score = Math.min(distance(wanted, offered), byName);
    if (!best || score < best.score) best = { candidate, score };
  }
  return best?.candidate;
}

/** Whether the last parts of two paths have something in common, as a slip of the hand would leave. */
export function resembles(typed: string, candidate: string): boolean {
  const [wanted = '', offered = ''] = [typed, candidate].map((path) =>
    posix.basename(path).slice(0, 200).toLowerCase(),
  );
  return distance(wanted, offered) <= (Math.max(wanted.length, offered.length) * 2) / 3;
}
