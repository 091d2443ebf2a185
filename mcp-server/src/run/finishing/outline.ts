import { RUN_TRAILER } from '../../gate/message.ts';
import { countBeyond, tipOf } from '../../git/branches.ts';
import { type CommitMessage, isAncestor, messagesIn } from '../../git/history.ts';
import { resolveCommit } from '../../git/objects.ts';
import type { Run } from '../run.ts';
import { UNDO_TRAILER } from '../undo/revert.ts';
import { type Base, findBase } from './base-branch.ts';

const COMMITS_READ = 50_000;
const TAKES_BACK: RegExp = new RegExp(`^(?:This reverts commit|${UNDO_TRAILER}:) ([0-9a-f]{40,64})`, 'gm');

/** Where a run's commits are now. */
export interface Outline {
  run: Run;
  /** The run's branch or, once Ratchet's own is merged, the base. */
  branch: string;
  /** Absent when the branch is gone. */
  tip?: string;
  /** Whether Ratchet made the branch. */
  isOwn: boolean;
  /** Absent when `branch` is the base itself. */
  base?: Base;
  /** The run's commits there that nobody has taken back, newest first. */
  commits: CommitMessage[];
  /** How many commits the branch has, beyond the base, that the run did not make. */
  otherCommits: number;
}

export function madeBy({ state }: Run): Set<string> {
  return new Set(state.visits.flatMap(({ commit }) => commit ?? []));
}

/** By its trailer too, since a rebase gives a commit another id. */
function ofRun(run: Run, history: CommitMessage[]): CommitMessage[] {
  const made = madeBy(run);
  return history.filter(
    ({ commit, message }) => made.has(commit) || message.split('\n').includes(`${RUN_TRAILER}: ${run.id}`),
  );
}

/** Newest first, so that a revert which was itself reverted takes nothing back. */
function standing(history: CommitMessage[]): CommitMessage[] {
  const takenBack = new Set<string>();
  return history.filter(({ commit, message }) => {
    if (takenBack.has(commit)) return false;
    for (const [, named = ''] of message.matchAll(TAKES_BACK)) takenBack.add(named);
    return true;
  });
}

async function historySinceStart({ repo, charter }: Run, tip: string): Promise<CommitMessage[]> {
  const start = charter.base && (await resolveCommit(repo, charter.base));
  return messagesIn(repo, start ? `${start}..${tip}` : tip, COMMITS_READ);
}

async function outlineOn(run: Run, branch: string, base?: Base): Promise<Outline> {
  const { repo, charter } = run;
  const tip = await tipOf(repo, branch);
  const history = tip ? await historySinceStart(run, tip) : [];
  const beyond = tip && base ? await countBeyond(repo, tip, [base.tip]) : 0;
  return {
    run,
    branch,
    tip,
    isOwn: charter.worktree !== undefined && branch === charter.branch,
    base,
    commits: ofRun(run, standing(history)),
    otherCommits: Math.max(0, beyond - ofRun(run, history).length),
  };
}

export async function isMerged({ run, tip, base }: Outline): Promise<boolean> {
  return tip !== undefined && base !== undefined && (await isAncestor(run.repo, tip, base.tip));
}

export async function outlineOf(run: Run, namedBase?: string): Promise<Outline> {
  const base = await findBase(run, namedBase);
  const outline = await outlineOn(run, run.charter.branch, base);
  const hasMoved = !outline.tip || (outline.isOwn && (await isMerged(outline)));
  const onBase = hasMoved && base?.isLocal ? await outlineOn(run, base.name) : undefined;
  return onBase?.commits.length ? onBase : outline;
}
