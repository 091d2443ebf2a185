import { writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { couldSwayValidation } from '../analysis/file-kinds.ts';
import { compareTrees, compareWithPatch, type FileChange } from '../git/objects.ts';
import { treeWithWorkingFiles } from '../git/trees.ts';
import type { Checkout } from './ownership.ts';
import { type Proposal, type ProposalRequest, readProposal } from './proposal.ts';

/** The commit that is proposed. */
export interface Candidate extends Proposal {
  tree: string;
  /** What the engine adds to the commit. It is validated with the rest, and no guard or reviewer sees it. */
  bookkeeping: FileChange[];
  /** The tree without that. */
  changeTree: string;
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
  /** Those of `own` that the engine wrote. */
  booked?: string[];
  logFolder: string;
  /** Default: `base` with the working tree's version of each of `own`. */
  tree?: string;
}

export async function propose(request: CandidateRequest): Promise<Candidate> {
  const { checkout, base, own, booked = [], logFolder } = request;
  const { repo, status } = checkout;
  const tree = request.tree ?? (await treeWithWorkingFiles(repo, base, own));
  const authored = own.filter((path) => !booked.includes(path));
  const changeTree = booked.length > 0 ? await treeWithWorkingFiles(repo, base, authored) : tree;
  const bookkeeping = booked.length > 0 ? (await compareTrees(repo, changeTree, tree)).changes : [];
  const { patch, ...difference } = await compareWithPatch(repo, base, changeTree);
  const proposal = await readProposal({ ...request, repo, status, tree: changeTree }, difference);
  writeFileSync(join(logFolder, 'change.diff'), patch);
  const mentioned = status.changes
    .map(({ path }) => path)
    .filter((path) => !own.includes(path) && !couldSwayValidation(path))
    .filter((path) => proposal.files.some(({ newBytes }) => newBytes?.includes(posix.basename(path))));
  return { ...proposal, tree, bookkeeping, changeTree, base, own, checkout, mentioned };
}

/** Every file of the commit. */
export function allChanges({ files, bookkeeping }: Candidate): FileChange[] {
  return [...files, ...bookkeeping];
}
