import { folded } from '../../gate/message.ts';
import { deleteBranch } from '../../git/branches.ts';
import { checkCanCommit, createCommit } from '../../git/commits.ts';
import { treeOf } from '../../git/objects.ts';
import { keepCommit } from '../../git/snapshots.ts';
import { treeWithout } from '../../git/trees.ts';
import { RatchetError } from '../../system/errors.ts';
import { count, listed, shortId } from '../../system/wording.ts';
import { quote } from '../../validation/detect/shell.ts';
import { askPerson } from '../errand.ts';
import { UNDO_TRAILER } from '../undo/revert.ts';
import { describeDiscard, otherHolders, type Way, wayToDiscard } from './discard-way.ts';
import type { Done, Finishing } from './finishing.ts';
import { approvedMessage } from './hooks.ts';
import { branchMoved, checkMove, moveWithFiles } from './move.ts';
import { requireGreen, validateResult } from './validate.ts';

const WORD = 'discard';

type Discarded = Omit<Done, 'did'> & { restore: string };

async function requireConfirmation({ run, request }: Finishing, what: string): Promise<void> {
  const refusal = (next: string): RatchetError =>
    new RatchetError(
      'not-confirmed',
      `Nothing was discarded, since it was not confirmed. Asked for: ${what}.`,
      next,
    );
  const typed = await request.typed?.(`${what}? It can be restored. Type "${WORD}" to go on: `);
  const command = `\`ratchet finish ${run.id} --discard --confirm ${WORD}\``;
  if (typed?.trim().toLowerCase() !== WORD) {
    throw refusal(
      run.caller.driver === 'terminal'
        ? `To go on, type the word, or run ${command}.`
        : `Tell the user that, ask them to type "${WORD}", and pass what they typed as \`confirm\`.`,
    );
  }
  if (!(await askPerson(run.caller, `${what}?`))) throw refusal(`The user can run ${command} in a terminal.`);
}

function keepTip({ run, tip }: Finishing): Promise<string> {
  return keepCommit(run.repo, `${run.id}/discarded`, tip);
}

function onBranch(branch: string, isHere: boolean, command: string): string {
  return isHere ? command : `git switch ${quote(branch)} && ${command}`;
}

async function deleteOwnBranch(finishing: Finishing): Promise<Discarded> {
  const { run, branch, tip } = finishing;
  const ref = await keepTip(finishing);
  if (!(await deleteBranch(run.repo, branch, tip))) throw branchMoved(branch);
  return { message: `Deleted the branch ${branch}.`, restore: `git branch ${quote(branch)} ${ref}` };
}

async function remove(finishing: Finishing, before: string): Promise<Discarded> {
  const { run, branch, tip, commits } = finishing;
  const move = { branch, from: tip, to: before };
  await checkMove(run, move);
  const ref = await keepTip(finishing);
  const isHere = await moveWithFiles(run, move, `discard ${run.id}`);
  return {
    message: `Took ${count(commits.length, 'commit')} off ${branch}, which is at ${shortId(before)} again.`,
    head: before,
    restore: onBranch(branch, isHere, `git merge --ff --no-edit ${ref}`),
  };
}

async function treeWithoutRun({ run, tip, commits }: Finishing): Promise<string> {
  let tree = await treeOf(run.repo, tip);
  for (const { commit } of commits) {
    run.caller.signal?.throwIfAborted();
    const without = await treeWithout(run.repo, tree, commit);
    if (!without) {
      throw new RatchetError(
        'undo-conflict',
        `Later commits changed the same lines as ${shortId(commit)}, so nothing was changed.`,
        `Run \`git revert ${shortId(commit)}\` and resolve the conflict, and discard again for the rest.`,
      );
    }
    tree = without;
  }
  return tree;
}

/** Later work may rest on what goes, so this commit is validated like any other. */
async function revert(finishing: Finishing): Promise<Discarded> {
  const { run, branch, tip, commits } = finishing;
  const { repo, caller } = run;
  const tree = await treeWithoutRun(finishing);
  await checkMove(run, { branch, from: tip, to: tree });
  await checkCanCommit(repo, tip, caller.signal);
  const validation = await validateResult(finishing, { tree, head: tip, from: tip });
  requireGreen(
    validation,
    "Without the run's commits",
    'Later work may need some of them. Take back the others one at a time with `ratchet undo`.',
  );
  const trailers = [
    folded(`Ratchet-Validation: ${validation.summary}`),
    ...commits.map(({ commit }) => `${UNDO_TRAILER}: ${commit}`),
  ];
  const draft = `Revert the cleanups of run ${run.id}\n\n${trailers.join('\n')}\n`;
  const message = await approvedMessage(finishing, tree, draft);
  const head = await createCommit(repo, { tree, parent: tip, message, signal: caller.signal });
  const isHere = await moveWithFiles(run, { branch, from: tip, to: head }, `discard ${run.id}`);
  return {
    message: `Reverted ${count(commits.length, 'commit')} on ${branch}, in the new commit ${shortId(head)}.`,
    validation,
    head,
    restore: onBranch(branch, isHere, `git revert --no-edit ${shortId(head)}`),
  };
}

function carryOut(finishing: Finishing, way: Way): Promise<Discarded> {
  if (way.kind === 'delete') return deleteOwnBranch(finishing);
  return way.kind === 'remove' ? remove(finishing, way.before) : revert(finishing);
}

export async function discard(finishing: Finishing): Promise<Done> {
  const { run, branch, tip } = finishing;
  await checkMove(run, { branch, from: tip, to: tip });
  await requireConfirmation(finishing, describeDiscard(finishing, await wayToDiscard(finishing)));
  // Asked again, since the branch may have been pushed or checked out while a person thought.
  const discarded = await carryOut(finishing, await wayToDiscard(finishing));
  const holders = await otherHolders(finishing);
  const left = holders.length > 0 ? ` They are still on ${listed(holders)}.` : '';
  const message = `${discarded.message}${left}\nTo bring them back: ${discarded.restore}`;
  return { ...discarded, did: 'discarded', message };
}
