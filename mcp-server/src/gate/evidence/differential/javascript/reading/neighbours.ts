import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isVendored } from '../../../../../analysis/file-kinds.ts';
import { languageOf } from '../../../../../analysis/languages/languages.ts';
import { readText } from '../../../../../system/text.ts';
import type { CodeChange } from '../../../changed-code.ts';
import type { CompareRequest } from '../../comparer.ts';

const MOST_BYTES = 60_000;

export function nearestFirst(paths: string[], changes: CodeChange[]): string[] {
  const distance = (path: string): number =>
    Math.min(...changes.map((change) => posix.relative(change.path, path).split('/').length));
  return paths
    .toSorted()
    .map((path) => ({ path, away: distance(path) }))
    .sort((a, b) => a.away - b.away)
    .map(({ path }) => path);
}

/** Unchanged files among those `loaded`. Traced too, they lead inputs to the change, and their loops can be ended. */
export async function neighbours(
  { bench, proposal, changes }: CompareRequest,
  loaded: string[],
): Promise<CodeChange[]> {
  const files = await proposal.after.files();
  const own = loaded.filter(
    (path) => files.has(path) && !isVendored(path) && !proposal.files.some((file) => file.path === path),
  );
  let room = MOST_BYTES;
  return nearestFirst(own, changes).flatMap((path) => {
    const [language, { size }] = [languageOf(path), statSync(join(bench.folder, path))];
    if (!language || size > room) return [];
    room -= size;
    return [{ path, language, newText: readText(join(bench.folder, path)), functions: [] }];
  });
}
