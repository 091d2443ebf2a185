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
import { hasScannedSince, linesOf, scanAhead, scanTarget } from './attempt/findings.ts';
import { beginAttempt } from './attempt/opening.ts';
import { decide } from './attempt/submit.ts';
import type { Caller } from './caller.ts';
import { baselineAt, knownBaseline, rebuild, whyRed } from './checks.ts';
import { closeRun } from './close.ts';
import { openFollowUp } from './held/follow-up.ts';
import { readHeld } from './held/store.ts';
import { classify, classifyOutgrown, needsClassifying } from './migrations/classify.ts';
import { dueMigration } from './migrations/due.ts';
import { recordSetback, tick } from './migrations/tick.ts';
import { setAside } from './migrations/visit-ending.ts';
import { currentRun } from './owner.ts';
import { dequeue, firstInQueue, isFree, passOver } from './queue.ts';
import { requirePosition, whyOffBranch } from './ready.ts';
import type { Run } from './run.ts';
import type { Attempt, FollowUp, Verdict } from './state.ts';
import { type Step, stepOf } from './step.ts';

export type Next = ({ step: Step; agentMark: string } | { done: Ending }) & {
  /** The verdict on a held change that was tried again after its tests. */
  retried?: Verdict;
};

/** With those that jobs are still at. */
function visitsBegun({ state, visitCount }: Run): number {
  return visitCount + (state.out ?? []).filter(({ followUp }) => !followUp).length;
}

function capReached(run: Run): Ending | undefined {
  const { state, charter } = run;
  const { maxConsecutiveFailures, maxRefactors } = charter.options;
  if (maxConsecutiveFailures > 0 && state.consecutiveFailures >= maxConsecutiveFailures) {
    const message = `Stopped after ${count(state.consecutiveFailures, 'consecutive failure')}. Read the problems in the run's log, mend their cause, and start again.`;
    return { reason: 'max-consecutive-failures', message };
  }
  if (maxRefactors === 0 || visitsBegun(run) < maxRefactors) return undefined;
  return { reason: 'max-refactors', message: `Reached the limit of ${count(maxRefactors, 'visit')}.` };
}

function take(run: Run, { phase }: Target): void {
  if (phase) run.state.ready = undefined;
  else dequeue(run);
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
  const scan = target.phase ? [] : linesOf(await scanTarget(run, earlier, target.files));
  // What a person changed during the scan must count as theirs, so the queue then moves anew.
  const status = target.phase || hasScannedSince(run, earlier) ? await readStatus(run.repo) : earlier;
  if (
    status.head !== earlier.head ||
    whyOffBranch(status, run.charter.branch) ||
    status.changes.some(({ path }) => target.files.includes(path))
  )
    return;
  const ownership = openOwnership(status, requirePosition(status), target.files);
  const { number } = beginAttempt(run, { target, scan, ownership }, status);
  take(run, target);
  run.save();
  run.record({
    type: 'attempt-opened',
    message: `Visit ${visitsBegun(run) + 1}: ${targetLabel(target)}`,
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
export async function retry(run: Run, attempt: Attempt): Promise<Verdict | undefined> {
  const { followUp, lastRejection, review } = attempt;
  const held =
    followUp?.stage === 'retry' && !lastRejection && !review && readHeld(run.caller, followUp.held);
  return held ? decide(run, attempt, { answer: { summary: held.summary, why: held.why } }) : undefined;
}

/** Opens an attempt on the target, takes the baseline for that, or finds it red. */
async function visit(run: Run, target: Target, status: Status): Promise<Ending | undefined> {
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
  if (target.phase) setAside(run, target.phase.migration);
  return void take(run, target);
}

/** The branch is most likely where its last checks ran. A scan made now spares a second status after it. */
async function prepareVisit(run: Run, { files }: Target): Promise<void> {
  const command = commandFor(run.charter.validation, files);
  const baseline = run.state.baselines.find(({ outcome }) => outcome.command === command);
  if (baseline) await scanAhead(run, baseline.commit, files);
}

/** Whether the target needs no plan, and settling that has left the checkout and the queue as they were. */
async function isPlainCleanup(run: Run, status: Status, target: Target): Promise<boolean> {
  const { cursor, attemptsOpened } = run.state;
  await classify(run, status, target);
  return run.state.cursor === cursor && run.state.attemptsOpened === attemptsOpened && !needsClassifying(run);
}

function whyOver(run: Run, hasWork: boolean): Ending | undefined {
  const capped = capReached(run);
  if (capped && (hasWork || capped.reason !== 'max-refactors')) return capped;
  if (hasWork) return undefined;
  const message = run.charter.options.migrations
    ? 'No target is left, and no migration is due.'
    : 'No target is left.';
  return { reason: 'no-targets-left', message };
}

async function visitQueued(run: Run, queued: Target, status: Status): Promise<Ending | undefined> {
  const target = asItStands(run, queued, status);
  if (!target) return void dequeue(run);
  if (!needsClassifying(run)) return visit(run, target, status);
  const isDue = (await isPlainCleanup(run, status, target)) && isFree(run, queued);
  return isDue ? visit(run, target, status) : undefined;
}

/** One move of the run, or why it is over. Migrations that are due go before the queue. */
export async function advance(run: Run): Promise<Ending | undefined> {
  const { state } = run;
  if (state.builtFromRejected) await rebuild(run, state.builtFromRejected);
  if (state.followUp) return takeUpHeld(run, state.followUp);
  const migration = dueMigration(run, (notice) => run.notify(notice));
  const queued = firstInQueue(run);
  const over = whyOver(run, Boolean(migration ?? queued ?? state.outgrown));
  if (over && !state.setback) return over;
  const isQueuesTurn = !migration && !state.setback && !state.outgrown;
  if (queued && isQueuesTurn) {
    if (!needsClassifying(run) && !isFree(run, queued)) return void passOver(run, queued);
    await prepareVisit(run, queued);
  }
  const status = await readStatus(run.repo);
  const off = whyOffBranch(status, run.charter.branch);
  if (off) return { reason: 'branch-changed', message: `${off.message} ${off.next}` };
  if (state.setback) return void (await recordSetback(run, status));
  if (state.outgrown) return void (await classifyOutgrown(run, status));
  if (migration) {
    const phase = await tick(run, status, migration);
    return phase && visit(run, phase, status);
  }
  return queued && visitQueued(run, queued, status);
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
    run.state.lastVerdict?.verdict !== 'noted' &&
    (firstInQueue(run) ?? dueMigration(run, () => undefined)) !== undefined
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
