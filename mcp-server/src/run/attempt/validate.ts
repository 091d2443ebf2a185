import { isSource } from '../../analysis/file-kinds.ts';
import type { Candidate } from '../../gate/candidate.ts';
import type { Finding } from '../../gate/gate.ts';
import { validationProblems } from '../../gate/validation-problems.ts';
import { listed } from '../../system/wording.ts';
import { noFaithfulCopy } from '../../validation/copy/copy.ts';
import { ignoredRoots, listIgnored, writtenSince } from '../../validation/ignored-files.ts';
import { describeOutcome, judge, type Outcome } from '../../validation/outcome.ts';
import { commandFor } from '../../validation/plan.ts';
import type { Checks } from '../../validation/run-checks.ts';
import { type Subject, swayingFiles, validateOnCopy, validateTree } from '../../validation/validate-tree.ts';
import {
  baselineAt,
  baselineLogFolder,
  checksFor,
  commitSubject,
  recordOutcome,
  setBaseline,
  whyRed,
} from '../checks.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import { ignoredSinceOpening } from './opening.ts';

/** A failure on a copy may be the copy's fault. It is, if the unchanged code fails there too. */
async function checkCopyIsFaithful(run: Run, subject: Subject, baseline: Outcome): Promise<void> {
  const unchanged = { ...(await commitSubject(run, subject.status, subject.head)), leftOut: subject.leftOut };
  const outcome = await validateOnCopy(
    unchanged,
    checksFor(run, { command: baseline.command, baseline, logFolder: baselineLogFolder(run) }),
  );
  if (judge(outcome, baseline) !== 'passed') {
    throw noFaithfulCopy(
      `even the unchanged code fails on one (${outcome.log})`,
      listed(swayingFiles(subject)) || 'what changed while they ran',
    );
  }
  setBaseline(run, subject.head, outcome);
}

/** Nobody kept what such a file held before, so the checks cannot be run without the edit. */
function warnOfEditedIgnored(run: Run, { ownership }: Attempt, { status, leftOut }: Subject): void {
  const sources = ignoredRoots(status).filter((path) => isSource(path) && !leftOut.includes(path));
  const edited = writtenSince(run.repo.root, sources, ownership.openedAt);
  if (edited.length > 0)
    run.notify(
      `Warning: ${listed(edited)} is ignored by git and changed during an attempt. The checks see that edit, but no commit holds it.`,
    );
}

export interface Validation {
  finding: Finding;
  outcome: Outcome;
  subject: Subject;
  checks: Checks;
}

/** The gate's validation: the project's checks on exactly the candidate, held against the baseline. */
export async function validateCandidate(
  run: Run,
  attempt: Attempt,
  candidate: Candidate,
): Promise<Validation> {
  const { checkout, tree, own, files, mentioned } = candidate;
  const { ownership, target } = attempt;
  const { status } = checkout;
  const command = commandFor(run.charter.validation, [...target.files, ...files.map(({ path }) => path)]);
  const baseline = await baselineAt(run, { status, head: ownership.base }, command);
  const red = whyRed(run, baseline);
  if (red) throw red;

  const leftOut = [...new Set([...ignoredSinceOpening(run, attempt, status), ...run.state.suspectIgnored])];
  const subject: Subject = { ...checkout, tree, head: ownership.base, own, leftOut, mentioned };
  warnOfEditedIgnored(run, attempt, subject);
  const startedAt = Date.now();
  const checks = checksFor(run, { command, baseline, logFolder: run.attemptFolder(attempt.number) });
  const { outcome, written } = await validateTree(subject, checks);
  recordOutcome(run, outcome);
  if (writtenSince(run.repo.root, listIgnored(run.repo.root, status), startedAt).length > 0)
    run.state.builtFromRejected = command;
  const problems = validationProblems(outcome, baseline, leftOut);
  if (problems.length > 0 && outcome.onCopy && !baseline.onCopy)
    await checkCopyIsFaithful(run, subject, baseline);
  if (problems.length > 0) run.state.suspectIgnored = leftOut;
  const finding = { problems, written, trailers: { 'Ratchet-Validation': describeOutcome(outcome) } };
  return { finding, outcome, subject, checks };
}
