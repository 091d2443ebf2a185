import { openOwnership } from '../../gate/ownership.ts';
import { compareTrees, type Entry, MODE, readAsCheckedOut } from '../../git/objects.ts';
import { isIgnored, readStatus, type Status } from '../../git/status.ts';
import { treeWith } from '../../git/trees.ts';
import { isObstructed, readWorkingFile, writeWorkingFile } from '../../git/working-files.ts';
import { RatchetError } from '../../system/errors.ts';
import { removeFile } from '../../system/files.ts';
import { listed } from '../../system/wording.ts';
import { commandFor } from '../../validation/plan.ts';
import { beginAttempt } from '../attempt/opening.ts';
import { baselineAt, whyRed } from '../checks.ts';
import { requirePosition, whyOffBranch } from '../ready.ts';
import type { Run } from '../run.ts';
import type { Attempt, FollowUp } from '../state.ts';
import type { Held } from './store.ts';

const DOING: Record<FollowUp['stage'], string> = {
  tests: 'Tests first for',
  retry: 'Trying again',
  accept: 'Accepting',
  mend: 'Mending',
};

function refuseUncommitted(run: Run, held: Held, status: Status): void {
  const inTheWay = held.files.filter(
    (file) =>
      status.changes.some(({ path }) => path === file) ||
      run.charter.unwatched.includes(file) ||
      (isIgnored(status, file) && readWorkingFile(run.repo, file) !== undefined),
  );
  if (inTheWay.length === 0) return;
  throw new RatchetError(
    'uncommitted-work',
    `${listed(inTheWay)} has uncommitted changes, so the held change ${held.id} still waits.`,
    'Commit or stash them, and try again.',
  );
}

/** What to write for today's code to have the change. A mend may start without it. */
async function editsOn(
  run: Run,
  held: Held,
  head: string,
  { stage }: FollowUp,
): Promise<{ tree?: string; entries: Entry[] }> {
  if (stage === 'tests') return { entries: [] };
  const tree = await treeWith(run.repo, head, held.ref);
  if (tree)
    return { tree, entries: (await compareTrees(run.repo, head, tree)).changes.map(({ after }) => after) };
  if (stage === 'mend') return { entries: [] };
  throw new RatchetError(
    'held-conflict',
    `Later commits changed the same lines as the held change ${held.id}, which still waits.`,
    'Mend it or drop it.',
  );
}

async function write({ repo }: Run, entries: Entry[]): Promise<void> {
  for (const { path, mode } of entries) if (mode === MODE.absent) removeFile(repo.root, path);
  for (const entry of entries.filter(({ mode }) => mode !== MODE.absent)) {
    if (isObstructed(repo, entry.path))
      throw new RatchetError(
        'uncommitted-work',
        `Something is in the way of ${entry.path}.`,
        'Move it, and try again.',
      );
    writeWorkingFile(repo, entry.path, { mode: entry.mode, bytes: await readAsCheckedOut(repo, entry) });
  }
}

async function standing(run: Run, held: Held): Promise<{ status: Status; head: string }> {
  const status = await readStatus(run.repo);
  const off = whyOffBranch(status, run.charter.branch);
  if (off) throw off;
  refuseUncommitted(run, held, status);
  return { status, head: requirePosition(status).head };
}

/** Opens an attempt on a held change: for its tests, or with its edits back in the files. */
export async function openFollowUp(run: Run, held: Held, followUp: FollowUp): Promise<Attempt> {
  const earlier = await standing(run, held);
  const command = commandFor(run.charter.validation, [...held.target.files, ...held.files]);
  const red = whyRed(run, await baselineAt(run, earlier, command));
  if (red) throw red;
  const { tree, entries } = await editsOn(run, held, earlier.head, followUp);
  // The checks take time, in which a person may have gone on working.
  const { status, head } = await standing(run, held);
  if (head !== earlier.head) return openFollowUp(run, held, followUp);

  const uncommitted = new Set(status.changes.map(({ path }) => path));
  const files = held.target.files.filter((path) => !uncommitted.has(path));
  const target = { ...held.target, files, once: held.target.once || held.run !== run.id };
  const ownership = openOwnership(status, requirePosition(status), [...new Set([...files, ...held.files])]);
  const opened = { ...followUp, tree, writing: entries.length > 0 };
  const attempt = beginAttempt(run, { target, ownership, followUp: opened, reasons: held.reasons }, status);
  run.save();
  const message = `${DOING[followUp.stage]} ${held.id}: ${held.summary}`;
  run.record({ type: 'attempt-opened', message, attempt: attempt.number, files: held.files });
  await write(run, entries);
  opened.writing = false;
  run.save();
  return attempt;
}
