import { folded } from '../../gate/message.ts';
import { checkoutsOn, deleteBranch, tipOf } from '../../git/branches.ts';
import { checkCanCommit } from '../../git/commits.ts';
import { mergeBase } from '../../git/history.ts';
import { createMerge, mergeTrees } from '../../git/merges.ts';
import { treeOf } from '../../git/objects.ts';
import { RatchetError } from '../../system/errors.ts';
import { count, listed, shortId } from '../../system/wording.ts';
import { quote } from '../../validation/detect/shell.ts';
import type { Base } from './base-branch.ts';
import type { Done, Finishing } from './finishing.ts';
import { afterMerge, approvedMessage, beforeMergeCommit } from './hooks.ts';
import { branchMoved, checkMove, moveWithFiles } from './move.ts';
import { isMerged } from './outline.ts';
import { requireGreen, validateResult } from './validate.ts';

async function baseToMergeInto(finishing: Finishing): Promise<Base> {
  const { base, branch } = finishing;
  if (!base || (await isMerged(finishing))) {
    throw new RatchetError(
      'nothing-to-merge',
      `The run's commits are on ${base?.name ?? branch} already, so there is nothing to merge.`,
      'Keep, push or discard them. If another branch is the base, name it (`base`, or --base).',
    );
  }
  if (base.isLocal) return base;
  throw new RatchetError(
    'no-base',
    `${base.name} is only a remote's branch here.`,
    `Run \`git switch ${quote(base.name)}\` to make a local one, and finish again.`,
  );
}

async function mergedTree({ run, branch, tip }: Finishing, base: Base, fork: string): Promise<string> {
  const { repo, caller } = run;
  if (repo.config.get('merge.ff') === 'only') {
    throw new RatchetError(
      'not-fast-forward',
      `${base.name} has moved on, and merge.ff is "only" here, so nothing was changed.`,
      `Rebase ${branch} on ${base.name}, and finish again.`,
    );
  }
  await checkCanCommit(repo, base.tip, caller.signal);
  const { tree, conflicts } = await mergeTrees(repo, { ours: base.tip, theirs: tip }, fork);
  if (tree) return tree;
  throw new RatchetError(
    'merge-conflict',
    `${branch} conflicts with ${base.name}${conflicts.length > 0 ? ` in ${listed(conflicts)}` : ''}, so nothing was changed.`,
    `On ${base.name}, run \`git merge ${quote(branch)}\` and resolve the conflict; or discard this run and start another.`,
  );
}

async function mergeCommit(finishing: Finishing, base: Base, tree: string, checked: string): Promise<string> {
  const { run, branch, tip } = finishing;
  await beforeMergeCommit(finishing, { tree, head: base.tip, branch: base.name });
  const draft = `Merge branch '${branch}' into ${base.name}\n\n${folded(`Ratchet-Validation: ${checked}`)}\n`;
  const message = await approvedMessage(finishing, tree, draft);
  return createMerge(run.repo, { ours: base.tip, theirs: tip, tree, message, signal: run.caller.signal });
}

/** A person's branch is theirs to delete. */
async function tidyUp({ run, branch, tip, isOwn }: Finishing): Promise<string> {
  const [folder] = await checkoutsOn(run.repo, branch);
  if (isOwn && !folder && (await deleteBranch(run.repo, branch, tip))) return `Deleted the branch ${branch}.`;
  return `The branch ${branch} stays${folder ? `, checked out in ${folder}` : ''}.`;
}

/** No ref moves, and no file of a checkout changes, until the result has passed. */
export async function merge(finishing: Finishing): Promise<Done> {
  const { run, branch, tip, commits, otherCommits } = finishing;
  const { repo } = run;
  const base = await baseToMergeInto(finishing);
  const fork = await mergeBase(repo, base.tip, tip);
  if (!fork) {
    throw new RatchetError(
      'no-base',
      `${branch} shares no history with ${base.name} here.`,
      'Name another base (`base`, or --base). A shallow clone needs `git fetch --unshallow` first.',
    );
  }
  const isForward = fork === base.tip && repo.config.get('merge.ff') !== 'false';
  const tree = isForward ? await treeOf(repo, tip) : await mergedTree(finishing, base, fork);
  const move = { branch: base.name, from: base.tip };
  await checkMove(run, { ...move, to: tree });
  const validation = await validateResult(finishing, {
    tree,
    head: isForward ? tip : base.tip,
    from: base.tip,
  });
  requireGreen(
    validation,
    `With ${branch} merged into ${base.name}`,
    `If ${base.name} is red by itself, mend that first. Else mend ${branch}, or keep or discard the run.`,
  );
  const head = isForward ? tip : await mergeCommit(finishing, base, tree, validation.summary);
  if ((await tipOf(repo, branch)) !== tip) throw branchMoved(branch);
  const isHere = await moveWithFiles(run, { ...move, to: head }, `merge ${branch}`);
  const tidied = await tidyUp(finishing);
  if (isHere) await afterMerge(finishing);
  const how = isForward ? `by a fast-forward to ${shortId(head)}` : `in the merge commit ${shortId(head)}`;
  const message = `Merged ${count(commits.length + otherCommits, 'commit')} into ${base.name}, ${how}. ${tidied}`;
  return { did: 'merged', message, validation, head };
}
