import { type Clone, findClones } from '../../../analysis/clones/clones.ts';
import type { SourceFile } from '../../../analysis/codebase.ts';
import { isTest } from '../../../analysis/file-kinds.ts';
import type { Problem } from '../../problem.ts';
import type { Proposal } from '../../proposal.ts';
import { linesGained, type Reading, type Readings, sourcesOf, sumOf, touchedShare } from './readings.ts';

const FEWEST_LINES = 8;
/** A diff may pair a copy's braces and blank lines with old ones. */
const MOSTLY = 0.7;
/** Where copies are less of what was added, the rest may be worth them, and a person decides. */
const CLEAR_SHARE = 0.5;

/** A new file may copy any other, which takes a scan. Otherwise only the changed files are compared. */
async function othersOf({ files, after }: Proposal, readings: Readings): Promise<[string, SourceFile][]> {
  if ([...readings.after.keys()].every((path) => readings.before.has(path))) return [];
  const changed = new Set(files.map(({ path }) => path));
  return [...(await after.codebase()).sources].filter(([path]) => !changed.has(path) && !isTest(path));
}

function repeatedLines(clones: Clone[]): number {
  return sumOf(clones, ({ lines, places }) => lines * (places.length - 1));
}

/** The code grew by a copy of what is still there, and there is more repetition in all. */
export async function pastedProblem(proposal: Proposal, readings: Readings): Promise<Problem | undefined> {
  if (linesGained(readings) < FEWEST_LINES * MOSTLY) return undefined;
  const others = await othersOf(proposal, readings);
  const clonesOn = (side: Map<string, Reading>): Clone[] =>
    findClones(new Map([...others, ...sourcesOf(side)]), new Set(side.keys()));
  const clones = clonesOn(readings.after);
  const repeated = repeatedLines(clones) - repeatedLines(clonesOn(readings.before));
  if (repeated < FEWEST_LINES) return undefined;
  const added = sumOf(readings.after.values(), ({ touched }) => touched.size);
  for (const { lines, places } of clones) {
    const copy = places.findLast((place) => touchedShare(readings.after.get(place.file), place) >= MOSTLY);
    const original = places.find((place) => place !== copy);
    if (lines < FEWEST_LINES || !copy || !original) continue;
    return {
      code: 'duplicate-added',
      file: copy.file,
      line: copy.line,
      message: `${copy.file}:${copy.line} adds a copy of the ${lines} lines at ${original.file}:${original.line}.`,
      mend: 'Keep one copy, and call it from both places.',
      ...(repeated < added * CLEAR_SHARE && { needsPerson: true }),
    };
  }
  return undefined;
}
