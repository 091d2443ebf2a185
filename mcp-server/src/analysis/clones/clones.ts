import type { SourceFile } from '../codebase.ts';
import { type CloneFacts, lineOfToken } from './fingerprints.ts';
import { groupPairs } from './groups.ts';
import { HashIndex, joined } from './hash-index.ts';
import { findPairs } from './pairs.ts';
import { countCodeLines } from './substance.ts';

export interface Clone {
  /** Of the shortest copy. Blank lines and comments count, up to as many as there are lines of code. */
  lines: number;
  places: { file: string; line: number; endLine: number }[];
}

/** Only a file that shares a fingerprint with an included one can hold a copy of it. */
function candidates(sources: Map<string, SourceFile>, included: Set<string>): [string, CloneFacts][] {
  if (included.size === sources.size) return [...sources].map(([path, { clones }]) => [path, clones]);
  const index = new HashIndex(
    joined([...included].flatMap((path) => sources.get(path)?.clones.prints ?? [])).values,
  );
  const isShared = (print: number): boolean => index.first(print) >= 0;
  const files: [string, CloneFacts][] = [];
  for (const [path, { clones }] of sources) if (clones.prints.some(isShared)) files.push([path, clones]);
  return files;
}

/** The clones that have a place in an included file. */
export function findClones(sources: Map<string, SourceFile>, included: Set<string>): Clone[] {
  const files = candidates(sources, included);
  const clones = groupPairs(findPairs(files.map(([, facts]) => facts))).map((group) => {
    const clone: Clone = { lines: Number.POSITIVE_INFINITY, places: [] };
    for (const copy of group) {
      const [file, facts] = files[copy.file] ?? [];
      if (file === undefined || !facts) continue;
      const line = lineOfToken(facts.lineStarts, copy.start);
      const endLine = lineOfToken(facts.lineStarts, copy.end - 1);
      clone.lines = Math.min(clone.lines, endLine - line + 1, 2 * countCodeLines(facts, copy));
      clone.places.push({ file, line, endLine });
    }
    return clone;
  });
  return clones.filter(({ places }) => places.some(({ file }) => included.has(file)));
}
