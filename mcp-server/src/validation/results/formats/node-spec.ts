import type { Format, Reader } from '../format.ts';
import { detached, indentOf } from '../lines.ts';
import { Tally } from '../tally.ts';

const DURATION: RegExp = / \([\d.]+ms\)$/;
/** A todo test is followed by the word TODO, or else by its reason. */
const EXCUSED: RegExp = / # (?:TODO|SKIP)|\([\d.]+ms\) # /;
const MAX_REMEMBERED: number = 10_000;

function reader(total: Tally): Reader {
  let named = new Tally();
  let groups: { name: string; failedBefore: number }[] = [];
  let counts = new Map<string, number>();
  let failedGroups = 0;
  // After its summary the runner repeats each failure, with the same duration.
  let seen = new Set<string>();
  let repeats = new Set<string>();

  function failure(title: string, depth: number): void {
    const name = title.replace(DURATION, '');
    // Linters use the same mark, but give no duration and open no group.
    const inGroup = depth > 0 && depth <= groups.length;
    if ((depth === 0 && repeats.has(title)) || EXCUSED.test(title) || (name === title && !inGroup)) return;
    if (seen.size < MAX_REMEMBERED) seen.add(detached(title));
    const closed = groups.splice(depth)[0];
    if (closed?.name === name && named.failed > closed.failedBefore) failedGroups += 1;
    else named.fail([...groups.map((group) => group.name), name].join(' > '));
  }

  function summary(): void {
    const count = (word: string): number => counts.get(word) ?? 0;
    total.addRun(named, {
      passed: count('pass'),
      failed: count('fail') + count('cancelled') - failedGroups,
      skipped: count('skipped') + count('todo'),
    });
    [named, groups, counts, failedGroups, repeats, seen] = [new Tally(), [], new Map(), 0, seen, new Set()];
  }

  function line(text: string): void {
    const [, mark, rest = ''] = /^(?: {2}){0,50}([▶✔✖ℹ]) (.*)/.exec(text) ?? [];
    if (!mark) return;
    const depth = indentOf(text) / 2;
    if (mark === '✖') failure(rest, depth);
    else if (mark === 'ℹ') {
      const [, word, count] = /^(pass|fail|cancelled|skipped|todo) (\d+)$/.exec(rest) ?? [];
      if (word) counts.set(word, Number(count));
      else if (rest.startsWith('duration_ms ') && counts.has('pass')) summary();
    } else if (depth <= groups.length) {
      groups.length = depth;
      if (mark === '▶' && !DURATION.test(rest)) groups.push({ name: rest, failedBefore: named.failed });
    }
  }

  return { line };
}

export const nodeSpec: Format = { name: 'node:test', reader };
