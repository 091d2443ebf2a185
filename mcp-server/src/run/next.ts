import { openOwnership } from '../gate/ownership.ts';
import { readStatus, type Status } from '../git/status.ts';
import type { Ending } from '../report/summary.ts';
import { RatchetError } from '../system/errors.ts';
import { isFileAt } from '../system/files.ts';
import { count } from '../system/wording.ts';
import { skip } from '../targets/eligibility.ts';
import { type Skipped, type Target, targetLabel } from '../targets/target.ts';
import { commandFor } from '../validation/plan.ts';
import { withRun } from './access.ts';
import { agentMark } from './attempt/agent-commits.ts';
import { scanLines } from './attempt/findings.ts';
import { beginAttempt } from './attempt/opening.ts';
import { decide } from './attempt/submit.ts';
import type { Caller } from './caller.ts';
import { baselineAt, knownBaseline, rebuild, whyRed } from './checks.ts';
import { closeRun } from './close.ts';
import { openFollowUp } from './held/follow-up.ts';
import { readHeld } from './held/store.ts';
import { currentRun } from './owner.ts';
import { requirePosition, whyOffBranch } from './ready.ts';
import type { Run } from './run.ts';
import type { Attempt, FollowUp, Verdict } from './state.ts';
import { type Step, stepOf } from './step.ts';

export type Next = ({ step: Step; agentMark: string } | { done: Ending }) & {
  /** The verdict on a held change that was tried again after its tests. */
  retried?: Verdict;
};

function capReached({ state, charter, visitCount }: Run): Ending | undefined {
  const { maxConsecutiveFailures, maxRefactors } = charter.options;
  if (maxConsecutiveFailures > 0 && state.consecutiveFailures >= maxConsecutiveFailures) {
    const message = `Stopped after ${count(state.consecutiveFailures, 'consecutive failure')}. Read the problems in the run's log, mend their cause, and start again.`;
    return { reason: 'max-consecutive-failures', message };
  }
  if (maxRefactors === 0 || visitCount < maxRefactors) return undefined;
  return { reason: 'max-refactors', message: `Reached the limit of ${count(maxRefactors, 'visit')}.` };
}

function firstInQueue({ state, charter }: Run): Target | undefined {
  return charter.targets[state.cursor] ?? state.again[0];
}

function dequeue({ state, charter }: Run): void {
  if (state.cursor < charter.targets.length) state.cursor++;
  else state.again.shift();
}

function noteSkipped(run: Run, skipped: Skipped): void {
  if (!run.state.skipped.some(({ path }) => path === skipped.path)) run.state.skipped.push(skipped);
  run.notify(`Skipped ${skipped.path}: it ${skipped.reason}.`);
}

/** The target without files that have gone, or gained uncommitted work, since the run started. */
function asItStands(run: Run, target: Target, status: Status): Target | undefined {
  const uncommitted = new Set(status.changes.map(({ path }) => path));
  for (const path of target.files) if (uncommitted.has(path)) noteSkipped(run, skip(path, 'uncommitted'));
  const files = target.files.filter((path) => !uncommitted.has(path) && isFileAt(run.repo.root, path));
  return files.length > 0 || target.files.length === 0 ? { ...target, files } : undefined;
}

async function openAttempt(run: Run, target: Target, earlier: Status): Promise<void> {
  const scan = await scanLines(run, earlier, target.files);
  // What a person changed during the scan must count as theirs, so the queue then moves anew.
  const status = await readStatus(run.repo);
  if (
    status.head !== earlier.head ||
    whyOffBranch(status, run.charter.branch) ||
    status.changes.some(({ path }) => target.files.includes(path))
  )
    return;
  const ownership = openOwnership(status, requirePosition(status), target.files);
  const { number } = beginAttempt(run, { target, scan, ownership }, status);
  dequeue(run);
  run.save();
  run.record({
    type: 'attempt-opened',
    message: `Visit ${run.visitCount + 1}: ${targetLabel(target)}`,
    attempt: number,
    files: target.files,
  });
}

/** A held change that cannot be taken up now goes on waiting, and so does not stop the run. */
async function takeUpHeld(run: Run, followUp: FollowUp): Promise<undefined> {
  run.state.followUp = undefined;
  const held = readHeld(run.caller, followUp.held);
  try {
    if (held?.status === 'waiting') await openFollowUp(run, held, followUp);
  } catch (error) {
    if (!(error instanceof RatchetError) || run.state.attempt || run.caller.signal?.aborted) throw error;
    run.notify(error.message);
  }
}

/** The engine itself sends a change through the gate again once its tests are in. */
async function retry(run: Run, attempt: Attempt): Promise<Verdict | undefined> {
  const { followUp, lastRejection, review } = attempt;
  const held =
    followUp?.stage === 'retry' && !lastRejection && !review && readHeld(run.caller, followUp.held);
  return held ? decide(run, attempt, { answer: { summary: held.summary, why: held.why } }) : undefined;
}

/** One move of the queue: opens an attempt, drops a target, takes a baseline, or says why the run is over. */
async function advance(run: Run): Promise<Ending | undefined> {
  if (run.state.builtFromRejected) await rebuild(run, run.state.builtFromRejected);
  if (run.state.followUp) return takeUpHeld(run, run.state.followUp);
  const queued = firstInQueue(run);
  const capped = capReached(run);
  if (capped && (queued || capped.reason !== 'max-refactors')) return capped;
  if (!queued) return { reason: 'no-targets-left', message: 'No target is left.' };
  const status = await readStatus(run.repo);
  const off = whyOffBranch(status, run.charter.branch);
  if (off) return { reason: 'branch-changed', message: `${off.message} ${off.next}` };
  const target = asItStands(run, queued, status);
  if (!target) return void dequeue(run);

  const { head } = requirePosition(status);
  const command = commandFor(run.charter.validation, target.files);
  const baseline = knownBaseline(run, head, command);
  // The checks take time and may write files, so the checkout is read again after them.
  if (!baseline) return void (await baselineAt(run, { status, head }, command));
  const red = whyRed(run, baseline);
  if (!red) return void (await openAttempt(run, target, status));
  if (command === run.charter.validation.command)
    return { reason: 'red-baseline', message: `${red.message}\n${red.next}` };
  noteSkipped(run, {
    path: targetLabel(target),
    code: 'red-baseline',
    reason: `is in a package whose checks fail before any change (${baseline.log})`,
  });
  return void dequeue(run);
}

/** Whether the next step would start another visit, which is when a driver may pause. */
export function isBetweenVisits(caller: Caller): boolean {
  const run = currentRun(caller)?.run;
  return (
    run !== undefined &&
    !run.state.done &&
    !run.state.attempt &&
    !run.state.followUp &&
    !capReached(run) &&
    firstInQueue(run) !== undefined
  );
}

/** The open step, or else the next one. Asking twice gives the same step. */
export function nextStep(caller: Caller): Promise<Next> {
  return withRun(caller, async (run) => {
    let retried: Verdict | undefined;
    for (;;) {
      if (run.state.attempt) retried = (await retry(run, run.state.attempt)) ?? retried;
      const { done, attempt } = run.state;
      if (done) return { done, retried };
      if (attempt) return { step: stepOf(run, attempt), agentMark: agentMark(run, attempt), retried };
      caller.signal?.throwIfAborted();
      const ending = await advance(run);
      if (ending) await closeRun(run, ending);
    }
  });
}
