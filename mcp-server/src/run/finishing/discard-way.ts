import { checkoutsOn, countBeyond } from '../../git/branches.ts';
import { messagesIn, refsContaining } from '../../git/history.ts';
import { resolveCommit } from '../../git/objects.ts';
import { count } from '../../system/wording.ts';
import { UNDO_TRAILER } from '../undo/revert.ts';
import type { Finishing } from './finishing.ts';
import { madeBy } from './outline.ts';

export type Way = { kind: 'delete' } | { kind: 'remove'; before: string } | { kind: 'revert' };

/** The other branches and tags, here or remote, that have the run's commits. */
export async function otherHolders({ run, branch, commits }: Finishing): Promise<string[]> {
  const oldest = commits.at(-1)?.commit;
  const refs = oldest ? await refsContaining(run.repo, oldest) : [];
  return refs.filter((ref) => ref !== `refs/heads/${branch}`).map((ref) => ref.replace(/^refs\/\w+\//, ''));
}

/** A branch of Ratchet's that nobody is on, with nothing but the run's untouched commits and undoings. */
async function canDelete({ run, branch, tip, isOwn }: Finishing): Promise<boolean> {
  const { repo, charter } = run;
  if (!isOwn || !charter.base || (await checkoutsOn(repo, branch)).length > 0) return false;
  const made = madeBy(run);
  const history = await messagesIn(
    repo,
    `${charter.base}..${tip}`,
    await countBeyond(repo, tip, [charter.base]),
  );
  return history.every(({ commit, message }) => made.has(commit) || message.includes(`\n${UNDO_TRAILER}: `));
}

/** History is cut only where it holds nobody else's work, and nobody else has seen it. */
export async function wayToDiscard(finishing: Finishing): Promise<Way> {
  const { run, tip, commits } = finishing;
  if (await canDelete(finishing)) return { kind: 'delete' };
  const made = madeBy(run);
  const before = await resolveCommit(run.repo, `${commits.at(-1)?.commit}^`);
  const canRemove =
    before !== undefined &&
    commits.every(({ commit }) => made.has(commit)) &&
    (await countBeyond(run.repo, tip, [before])) === commits.length &&
    (await otherHolders(finishing)).length === 0;
  return canRemove ? { kind: 'remove', before } : { kind: 'revert' };
}

export function describeDiscard({ branch, commits }: Finishing, { kind }: Way): string {
  const what = `the run's ${count(commits.length, 'commit')}`;
  if (kind === 'delete') return `Delete the branch ${branch}, with ${what}`;
  return kind === 'remove' ? `Take ${what} off ${branch}` : `Revert ${what} on ${branch}, in one new commit`;
}
