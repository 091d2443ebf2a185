import { type ChangedFile, linesOf } from '../../proposal.ts';
import { type Source, sourceOf } from './reading/syntax.ts';

export interface Occurrence {
  /** Equal for two that mean the same, wherever they stand. */
  key: string;
  line: number;
  text: string;
}

export interface Newcomer extends Occurrence {
  file: string;
  partial: boolean;
}

export function addedText({ newText, added }: ChangedFile): string {
  const lines = linesOf(newText);
  return added.map((line) => lines[line - 1]).join('\n');
}

/** Those of `after` that `before` does not account for. The earlier are accounted for first. */
export function beyond<T extends { key: string }>(before: { key: string }[], after: T[]): T[] {
  const spare = new Map<string, number>();
  for (const { key } of before) spare.set(key, (spare.get(key) ?? 0) + 1);
  return after.filter(({ key }) => {
    spare.set(key, (spare.get(key) ?? 0) - 1);
    return (spare.get(key) ?? 0) < 0;
  });
}

/** What the change brings in and did not merely move. Nothing is parsed unless an added line matches `hint`. */
export async function newcomers(
  files: ChangedFile[],
  hint: RegExp,
  find: (source: Source) => Occurrence[],
): Promise<Newcomer[]> {
  if (!files.some((file) => hint.test(addedText(file)))) return [];
  const [before, kept, added] = [[] as Occurrence[], [] as Newcomer[], [] as Newcomer[]];
  for (const file of files) {
    const old = hint.test(file.oldText ?? '') ? await sourceOf(file, 'old') : undefined;
    const now = hint.test(file.newText ?? '') ? await sourceOf(file, 'new') : undefined;
    if (old) before.push(...find(old));
    for (const each of now ? find(now) : [])
      (file.added.includes(each.line) ? added : kept).push({
        ...each,
        file: file.path,
        partial: Boolean(now?.partial),
      });
  }
  return beyond(before, [...kept, ...added]);
}
