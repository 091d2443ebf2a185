import { join } from 'node:path';
import { allChanges, type Candidate } from '../../gate/candidate.ts';
import { stagedVersions } from '../../gate/rollback.ts';
import { moveBranch } from '../../git/commits.ts';
import { runHook } from '../../git/hooks.ts';
import { entriesAt, type FileChange, MODE, resolveCommit, sameEntry } from '../../git/objects.ts';
import { saveSnapshot } from '../../git/snapshots.ts';
import { readStatusFor, type Status } from '../../git/status.ts';
import { refreshIndex, setIndexEntries, waitForIndex } from '../../git/user-index.ts';
import type { Visit } from '../../report/summary.ts';
import { listed } from '../../system/wording.ts';
import type { Outcome } from '../../validation/outcome.ts';
import { setBaseline } from '../checks.ts';
import { whyOffBranch } from '../ready.ts';
import type { Run } from '../run.ts';
import type { Attempt, Verdict } from '../state.ts';
import { endVisit } from './end-visit.ts';

interface Passed {
  candidate: Candidate;
  /** The validation that it passed, which is the next baseline. */
  outcome?: Outcome;
  visit: Visit & { commit: string };
}

/** The commit replaces what is staged for its files, which may be a person's and nowhere else. */
async function saveStaged(run: Run, attempt: Attempt, status: Status, changes: FileChange[]): Promise<void> {
  const entries = stagedVersions(
    status,
    changes.map(({ path }) => path),
  ).filter(
    (staged) =>
      staged.mode !== MODE.absent &&
      !changes.some(({ after }) => after.path === staged.path && sameEntry(after, staged)),
  );
  if (entries.length === 0) return;
  const names = listed(entries.map(({ path }) => path));
  const request = {
    name: `${run.id}/${attempt.number}-staged`,
    base: attempt.ownership.base,
    reason: `Staged versions: ${names}`,
    entries,
  };
  run.notify(
    `Another version of ${names} was staged. It is in the snapshot ${await saveSnapshot(run.repo, request)}.`,
  );
}

/** `paths` are those of the commit, where they are known. */
export async function finishLanding(
  run: Run,
  attempt: Attempt,
  visit: Visit,
  paths?: string[],
): Promise<Verdict> {
  const { commit, subject, diffstat, evidence } = visit;
  const verdict: Verdict = { verdict: 'committed', problems: [], commit, subject, diffstat, evidence };
  run.state.lastVerdict = verdict;
  run.state.builtFromRejected = undefined;
  // The first commit refreshes every file's times, since stale ones slow each `git status`.
  const isFirst = !run.state.visits.some((each) => each.commit);
  await endVisit(run, attempt, visit);
  await refreshIndex(run.repo, isFirst ? undefined : paths);
  return verdict;
}

/** Puts a commit that passed the gate on the branch; `undefined` when someone moved or left the branch first. */
export async function land(
  run: Run,
  attempt: Attempt,
  { candidate, outcome, visit }: Passed,
): Promise<Verdict | undefined> {
  const { repo, caller } = run;
  const { branch, base } = attempt.ownership;
  await waitForIndex(repo, caller.signal);
  const changes = allChanges(candidate);
  const paths = changes.map(({ path }) => path);
  const status = await readStatusFor(repo, paths, candidate.checkout.status);
  if (whyOffBranch(status, branch) || status.head !== base) return undefined;
  caller.signal?.throwIfAborted();
  await saveStaged(run, attempt, status, changes);
  attempt.landing = visit;
  run.save();
  // The index goes first: behind a moved branch it would stage the reverse of our commit.
  await setIndexEntries(
    repo,
    changes.map(({ after }) => after),
  );
  if (
    !(await moveBranch(repo, { branch, from: base, to: visit.commit, reason: visit.subject ?? 'commit' }))
  ) {
    attempt.landing = undefined;
    const head = (await resolveCommit(repo, 'HEAD')) ?? base;
    await setIndexEntries(repo, await entriesAt(repo, head, paths));
    return undefined;
  }
  if (outcome) setBaseline(run, visit.commit, outcome);
  const verdict = await finishLanding(run, attempt, visit, paths);
  await runHook(repo, {
    name: 'post-commit',
    log: join(run.attemptFolder(attempt.number), 'post-commit.log'),
    signal: caller.signal,
  });
  return verdict;
}
