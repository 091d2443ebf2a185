import { levelsOf } from '../../settings/thresholds.ts';
import { isDistinctive } from '../clones/literals.ts';
import type { Codebase } from '../codebase.ts';
import { isTest } from '../file-kinds.ts';
import type { Finding, Place } from './finding.ts';
import { type Scope, severityOf } from './grading.ts';

interface Repeat {
  name: string;
  places: Place[];
}

const MAX_SHOWN_LENGTH = 60;

/** Tests are left out: they spell out their values on purpose. */
function repeatsIn({ sources }: Codebase, included: Set<string>): Repeat[] {
  const shared = new Map<string, Repeat>();
  const repeats: Repeat[] = [];
  const note = (file: string, isIncluded: boolean): void => {
    const literals = sources.get(file)?.literals ?? [];
    if (literals.length === 0 || isTest(file)) return;
    for (const { name, lines } of literals) {
      let repeat = shared.get(name);
      if (!repeat && isIncluded) {
        repeat = { name, places: [] };
        repeats.push(repeat);
        if (isDistinctive(name)) shared.set(name, repeat);
      }
      for (const line of lines) repeat?.places.push({ file, line });
    }
  };
  for (const file of included) note(file, true);
  for (const file of sources.keys()) if (!included.has(file)) note(file, false);
  return repeats;
}

export function literalFindings({ codebase, thresholds, included }: Scope): Finding[] {
  const metric = 'repeated-literal';
  const levels = levelsOf(metric, thresholds);
  const refactoring = 'Give it a name, as one constant.';
  return repeatsIn(codebase, included).flatMap(({ name: literal, places }): Finding[] => {
    const value = places.length;
    const severity = value > 1 ? severityOf(value, levels) : undefined;
    const place = places[0];
    if (!severity || !place) return [];
    const related = places.slice(1);
    const { file, line } = place;
    const name = literal.length > MAX_SHOWN_LENGTH ? `${literal.slice(0, MAX_SHOWN_LENGTH)}…"` : literal;
    const message = `The literal ${name} is repeated in ${value} places.`;
    return [
      { severity, category: 'duplication', file, line, metric, value, name, message, refactoring, related },
    ];
  });
}
