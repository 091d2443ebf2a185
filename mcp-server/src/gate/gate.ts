import { createCommit } from '../git/commits.ts';
import { hasHook } from '../git/hooks.ts';
import { readStatus } from '../git/status.ts';
import { treeWithWorkingFiles } from '../git/trees.ts';
import type { Notify } from '../system/stored.ts';
import { listed } from '../system/wording.ts';
import { allChanges, type Candidate, propose } from './candidate.ts';
import { type HookContext, runMessageHooks } from './commit-hooks.ts';
import { runGuards } from './guards/guards.ts';
import { type Checkout, disown, type Ownership, sortChanges, unclaimedProblems } from './ownership.ts';
import { runPreCommit } from './pre-commit.ts';
import { hasFault, type Problem } from './problem.ts';

/** What a check of the candidate found: problems, or trailers that say what it showed. */
export interface Finding {
  problems: Problem[];
  trailers?: Record<string, string>;
  /** What was written in the checkout while it ran. */
  written?: string[];
  needsReview?: boolean;
  /** A person has said yes to all that needed one. */
  accepted?: boolean;
}

/** `doubts` are the problems so far, all of which only need a person. */
export type Check = (candidate: Candidate, doubts: Problem[]) => Promise<Finding>;

export interface GateRequest extends Pick<Candidate, 'target' | 'wishes' | 'plan' | 'settings'> {
  checkout: Checkout;
  ownership: Ownership;
  /** Claimed files that the engine wrote. */
  booked?: string[];
  /** Default: all. */
  guards?: string[];
  /** Codes of problems that do not count here. */
  excused?: string[];
  /** Problems with the answer itself. */
  problems: Problem[];
  /** The checks that run code, cheapest first. Each runs only when all before it have passed. */
  checks: Check[];
  message(files: string[], trailers: Record<string, string>): string;
  logFolder: string;
  notify: Notify;
  signal?: AbortSignal;
}

export type GateResult =
  | { verdict: 'unchanged' }
  | { verdict: 'rejected'; problems: Problem[] }
  | { verdict: 'held'; problems: Problem[]; candidate: Candidate }
  | { verdict: 'review'; candidate: Candidate }
  | { verdict: 'passed'; commit: string; message: string; candidate: Candidate };

function rejected(problems: Problem[]): GateResult {
  return { verdict: 'rejected', problems };
}

/** What a suite or a hook wrote is not the attempt's, and nobody need be asked about it. */
function disownWritten({ ownership }: GateRequest, written: string[]): string[] {
  const strays = written.filter((path) => !ownership.claimed.includes(path));
  disown(ownership, strays);
  return strays;
}

/** A hook that rewrites the change makes a new one, which goes through the gate from the start. */
async function throughPreCommit(
  request: GateRequest,
  hooks: HookContext,
  candidate: Candidate,
  round: number,
): Promise<GateResult | undefined> {
  const { checkout, ownership, notify } = request;
  const { problem, written } = await runPreCommit(hooks, candidate);
  const status = await readStatus(checkout.repo);
  const strays = disownWritten(request, written);
  if (strays.length > 0)
    notify(
      `${listed(strays)} changed while the pre-commit hook ran. That is not committed; see \`git diff\`.`,
    );
  const { own } = sortChanges({ ...checkout, status }, ownership);
  const rewritten =
    strays.length < written.length &&
    (await treeWithWorkingFiles(checkout.repo, ownership.base, own)) !== hooks.tree;
  if (!rewritten || (problem && round > 1)) return problem && rejected([problem]);
  return pass({ ...request, checkout: { ...checkout, status } }, { round: round + 1, hookPassed: !problem });
}

async function throughChecks(
  request: GateRequest,
  candidate: Candidate,
  guarded: Problem[],
): Promise<GateResult | { trailers: Record<string, string> }> {
  const trailers: Record<string, string> = {};
  let problems = guarded;
  for (const check of request.checks) {
    const finding = await check(candidate, problems);
    disownWritten(request, finding.written ?? []);
    problems = [...finding.problems, ...(finding.accepted ? [] : problems)];
    if (hasFault(problems)) return rejected(problems);
    if (finding.needsReview) return { verdict: 'review', candidate };
    Object.assign(trailers, finding.trailers);
  }
  return problems.length > 0 ? { verdict: 'held', problems, candidate } : { trailers };
}

async function pass(
  request: GateRequest,
  { round, hookPassed }: { round: number; hookPassed: boolean },
): Promise<GateResult> {
  const { checkout, ownership, logFolder, signal } = request;
  const { own, unclaimed, refused } = sortChanges(checkout, ownership);
  disown(
    ownership,
    refused.map(({ file }) => file),
  );
  const candidate = await propose({ ...request, base: ownership.base, own });
  const problems = [
    ...request.problems,
    ...refused,
    ...unclaimedProblems(unclaimed, candidate.mentioned),
    ...(await runGuards(candidate, request.guards)).filter(({ code }) => !request.excused?.includes(code)),
  ];
  if (hasFault(problems)) return rejected(problems);
  if (allChanges(candidate).length === 0) return { verdict: 'unchanged' };

  const judged = await throughChecks(request, candidate, problems);
  if ('verdict' in judged) return judged;
  const { trailers } = judged;

  const hooks: HookContext = { repo: checkout.repo, tree: candidate.tree, logFolder, signal };
  const hookDue = !hookPassed && (await hasHook(checkout.repo, 'pre-commit'));
  const instead = hookDue ? await throughPreCommit(request, hooks, candidate, round) : undefined;
  if (instead) return instead;
  const files = candidate.files.map(({ path }) => path);
  const { message, problem } = await runMessageHooks(hooks, request.message(files, trailers));
  if (problem) return rejected([problem]);
  const commit = await createCommit(checkout.repo, {
    tree: candidate.tree,
    parent: ownership.base,
    message,
    signal,
  });
  return { verdict: 'passed', commit, message, candidate };
}

/** Decides on an attempt. What passes is a commit that no branch points at yet. */
export function runGate(request: GateRequest): Promise<GateResult> {
  return pass(request, { round: 1, hookPassed: false });
}
