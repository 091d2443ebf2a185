import { RUN_TRAILER } from '../../gate/message.ts';
import { commitsWithTrailer, refsContaining, type TrailerCommit } from '../../git/history.ts';
import { compareTrees, resolveCommit, treeOf } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import { keepCommit, saveSnapshot } from '../../git/snapshots.ts';
import { RatchetError } from '../../system/errors.ts';
import { listed, oneLine, shortId } from '../../system/wording.ts';
import { withCheckout } from '../access.ts';
import type { Caller } from '../caller.ts';
import { isSomeoneElses } from '../owner.ts';
import { readProject } from '../project.ts';
import { requirePosition } from '../ready.ts';
import { Run } from '../run.ts';
import { recover } from '../start.ts';
import { rememberRefusal } from '../taste/learn.ts';

import { revert, UNDO_TRAILER } from './revert.ts';
import { moveTo, type Undoing } from './undoing.ts';

export interface Undone {
  undone: string;
  subject: string;
  how: 'removed' | 'reverted';
  /** The branch's new tip. */
  head: string;
  files: string[];
  snapshot?: string;
}

async function pickCommit(repo: Repository, name: string | undefined): Promise<TrailerCommit> {
  const undone = new Set(
    (await commitsWithTrailer(repo, UNDO_TRAILER)).flatMap(({ value }) => value.split(',')),
  );
  const ours = await commitsWithTrailer(repo, RUN_TRAILER);
  const wanted = name === undefined ? undefined : await resolveCommit(repo, name);
  const found = ours.find(({ commit }) => (name === undefined ? !undone.has(commit) : commit === wanted));
  if (found && !undone.has(found.commit)) return found;
  if (found)
    throw new RatchetError('already-undone', `${shortId(found.commit)} was undone before.`, 'See `git log`.');
  const message =
    name === undefined
      ? 'This branch has no commit of Ratchet to undo.'
      : `${oneLine(name)} is not a commit of Ratchet on this branch.`;
  throw new RatchetError(
    'not-ours',
    message,
    'Ratchet undoes only its own commits; for any other, use `git revert`.',
  );
}

/** Only our own untouched commit, at the tip and seen by nobody else, may leave history. */
async function canRemove({ caller, ours, maker, head, branch }: Undoing): Promise<boolean> {
  if (ours.commit !== head || !maker?.state.visits.some(({ commit }) => commit === head)) return false;
  return (await refsContaining(caller.repo, head)).every((ref) => ref === `refs/heads/${branch}`);
}

async function remove(undoing: Undoing): Promise<Pick<Undone, 'head' | 'snapshot'>> {
  const { caller, ours, files } = undoing;
  const parent = (await resolveCommit(caller.repo, `${ours.commit}^`)) ?? '';
  const name = `${ours.value}/undone-${shortId(ours.commit)}`;
  await keepCommit(caller.repo, `${name}-commit`, ours.commit);
  const snapshot = await saveSnapshot(caller.repo, {
    name,
    base: parent,
    paths: files,
    reason: `Undone: ${ours.subject}`,
  });
  return { snapshot, head: await moveTo(undoing, await treeOf(caller.repo, parent), async () => parent) };
}

/** An open run goes on from the new tip, and does not offer the same cleanup again. */
function carryOn(run: Run | undefined, from: string, { head, files, undone }: Undone): void {
  if (!run || run.state.done) return;
  const { state } = run;
  if (state.attempt?.ownership.base === from) state.attempt.ownership.base = head;
  state.again = state.again.filter((target) => !target.files.some((file) => files.includes(file)));
  state.lastVerdict = undefined;
  run.notify(`The commit ${shortId(undone)} was undone.`);
  run.save();
}

/** Takes back a commit of Ratchet's: the latest, or the one named. */
export function undoCommit(caller: Caller, name?: string, reason?: string): Promise<Undone> {
  return withCheckout(
    caller,
    (current) => isSomeoneElses(caller, current) && current.driver === 'terminal',
    async (current) => {
      if (current?.driver === 'terminal') await recover(current);
      const project = await readProject(caller);
      const position = requirePosition(project.status);
      const ours = await pickCommit(caller.repo, name);
      const files = (await compareTrees(caller.repo, `${ours.commit}^`, ours.commit)).changes.map(
        ({ path }) => path,
      );
      const inTheWay = files.filter((file) => project.status.changes.some(({ path }) => path === file));
      if (inTheWay.length > 0) {
        throw new RatchetError(
          'uncommitted-work',
          `${listed(inTheWay)} has uncommitted changes, so nothing was undone.`,
          'Commit or stash them, and undo again.',
        );
      }
      const undoing: Undoing = {
        caller,
        project,
        ours,
        files,
        maker: Run.load(caller, ours.value),
        ...position,
      };
      const result = (await canRemove(undoing))
        ? { how: 'removed' as const, ...(await remove(undoing)) }
        : { how: 'reverted' as const, ...(await revert(undoing)) };
      const undone: Undone = { undone: ours.commit, subject: ours.subject, files, ...result };
      carryOn(current?.run, position.head, undone);
      const { commit, subject: summary } = ours;
      await rememberRefusal(caller.repo, commit, { id: commit, how: 'undone', summary, reason });
      return undone;
    },
  );
}
