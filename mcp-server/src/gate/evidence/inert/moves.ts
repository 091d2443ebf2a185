import { extname } from 'node:path';
import { applyEdits } from '../../../system/text-edits.ts';
import type { Proposal } from '../../proposal.ts';
import { isOnlyForTests } from './other-files.ts';
import { isHarmless, planOf } from './renames.ts';
import type { OpenFile } from './sorted.ts';

/** A Python module's name shows in its loggers, and in the pickles of its classes. */
const KNOWS_ITS_MODULE: RegExp = /\b(__name__|__package__)\b|^\s*class\s/m;

/**
 * What each file would hold, if these are one moved file and all of its importers. A file that nothing
 * imports is found by its place, so its move is never among them.
 */
export async function textsAfterMove(
  proposal: Proposal,
  files: OpenFile[],
): Promise<Map<OpenFile, string> | undefined> {
  const [gone, ...alsoGone] = files.filter(({ after }) => !after);
  const [fresh, ...alsoFresh] = files.filter(({ before }) => !before);
  if (!gone || !fresh || alsoGone.length + alsoFresh.length > 0) return undefined;
  const [from, to] = [gone.file.path, fresh.file.path];
  if (gone.file.before.mode !== fresh.file.after.mode || extname(from) !== extname(to)) return undefined;
  if (from.endsWith('.py') && KNOWS_ITS_MODULE.test(gone.file.oldText ?? '')) return undefined;
  const plan = await planOf(await proposal.before.codebase(), [{ from, to, isMoved: true }]);
  // A Java class or a Rust module that moves is renamed too, and its name can be seen from outside.
  if (!plan || plan.declaration || !plan.doubtful.every(isHarmless)) return undefined;
  if (!plan.sure.some(({ file }) => file !== from)) return undefined;
  for (const path of plan.edits.keys())
    if (!files.some(({ file }) => file.path === path) && !(await isOnlyForTests(proposal, path)))
      return undefined;
  const planned = ({ file }: OpenFile): string =>
    applyEdits(file.oldText ?? '', plan.edits.get(file.path) ?? []);
  return new Map(
    files.filter((open) => open !== gone).map((open) => [open, planned(open === fresh ? gone : open)]),
  );
}
