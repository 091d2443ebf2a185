import { writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { couldSwayValidation } from '../analysis/file-kinds.ts';
import { patchBetween } from '../git/objects.ts';
import { treeWithWorkingFiles } from '../git/trees.ts';
import type { Checkout } from './ownership.ts';
import { type Proposal, type ProposalRequest, readProposal } from './proposal.ts';

/** The commit that is proposed. */
export interface Candidate extends Proposal {
  tree: string;
  base: string;
  own: string[];
  checkout: Checkout;
  /** Other changed files that it names. Even a document can sway validation when code reads it. */
  mentioned: string[];
}

export interface CandidateRequest
  extends Pick<ProposalRequest, 'base' | 'target' | 'plan' | 'wishes' | 'settings' | 'signal'> {
  checkout: Checkout;
  own: string[];
  logFolder: string;
  /** Default: `base` with the working tree's version of each of `own`. */
  tree?: string;
}

export async function propose(request: CandidateRequest): Promise<Candidate> {
  const { checkout, base, own, logFolder } = request;
  const { repo, status } = checkout;
  const tree = request.tree ?? (await treeWithWorkingFiles(repo, base, own));
  const [proposal, patch] = await Promise.all([
    readProposal({ ...request, repo, status, tree }),
    patchBetween(repo, base, tree),
  ]);
  writeFileSync(join(logFolder, 'change.diff'), patch);
  const mentioned = status.changes
    .map(({ path }) => path)
    .filter((path) => !own.includes(path) && !couldSwayValidation(path))
    .filter((path) => proposal.files.some(({ newBytes }) => newBytes?.includes(posix.basename(path))));
  return { ...proposal, tree, base, own, checkout, mentioned };
}
