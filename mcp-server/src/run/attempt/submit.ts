import type { Candidate } from '../../gate/candidate.ts';
import { type Finding, runGate } from '../../gate/gate.ts';
import { commitMessage, RUN_TRAILER } from '../../gate/message.ts';
import { disown, sortChanges } from '../../gate/ownership.ts';
import type { Problem } from '../../gate/problem.ts';
import type { Status } from '../../git/status.ts';
import { RatchetError } from '../../system/errors.ts';
import { listed } from '../../system/wording.ts';
import { targetLabel } from '../../targets/target.ts';
import type { Outcome } from '../../validation/outcome.ts';
import { withRun } from '../access.ts';
import type { Caller } from '../caller.ts';
import type { Run } from '../run.ts';
import type { Attempt, Verdict } from '../state.ts';
import type { ChangeAnswer } from './answer.ts';
import { checkoutOf } from './claims.ts';
import { endVisit, visitOf } from './end-visit.ts';
import { groundNow } from './ground.ts';
import { land } from './land.ts';
import { reject, rejectOnLostGround } from './reject.ts';
import { rollBack } from './roll-back.ts';
import { validateCandidate } from './validate.ts';

export function noAttempt(run: Run): RatchetError {
  if (!run.state.done)
    return new RatchetError('no-attempt', 'No attempt is open.', 'Call run_next for the next step.');
  return new RatchetError(
    'no-run',
    `Run ${run.id} has ended: ${run.state.done.message}`,
    'Call run_finish for its report, or run_start.',
  );
}

async function endUnchanged(run: Run, attempt: Attempt, status: Status): Promise<Verdict> {
  const stashed = status.stashMark !== attempt.ownership.stashMark;
  if (stashed)
    run.notify(
      "The stash changed during the attempt, and may hold the attempt's edits. It is left as it is; see `git stash list`.",
    );
  const { snapshot } = await rollBack(run, attempt, { reason: 'Unchanged' }, { kind: 'same', status });
  const verdict: Verdict = { verdict: 'unchanged', problems: [], snapshot };
  run.state.lastVerdict = verdict;
  await endVisit(
    run,
    attempt,
    visitOf(attempt, { outcome: stashed ? 'interrupted' : 'unchanged', snapshot }),
  );
  return verdict;
}

/** With no answer, there is nobody to ask whose the other changes are. */
function claimTargetAlone(run: Run, attempt: Attempt, status: Status): void {
  const { unclaimed } = sortChanges(checkoutOf(run, status), attempt.ownership);
  if (unclaimed.length === 0) return;
  disown(attempt.ownership, unclaimed);
  run.notify(
    `${listed(unclaimed)} changed during an attempt whose agent gave no answer, so it is neither committed nor reverted. An agent claims a file in "files".`,
  );
}

function completed(run: Run, { target }: Attempt, given: Partial<ChangeAnswer> = {}): ChangeAnswer {
  return {
    summary: given.summary ?? `clean up ${targetLabel(target)}`,
    why:
      given.why ?? target.description ?? run.charter.options.scopeInstruction ?? 'The agent gave no reason.',
  };
}

function noteUncommitted(run: Run, attempt: Attempt, { checkout }: Candidate): void {
  const { unclaimed } = sortChanges(checkout, attempt.ownership);
  if (unclaimed.length > 0)
    run.notify(
      `${listed(unclaimed)} changed during an attempt that did not claim it, so it is not committed.`,
    );
}

/** `undefined` when the branch moved between the gate and the landing. */
async function throughGate(
  run: Run,
  attempt: Attempt,
  status: Status,
  answer: ChangeAnswer,
  problems: Problem[],
): Promise<Verdict | undefined> {
  let outcome: Outcome | undefined;
  const validation = async (candidate: Candidate): Promise<Finding> => {
    const finding = await validateCandidate(run, attempt, candidate);
    outcome = finding.outcome;
    return finding;
  };
  const prefix = run.charter.options.commitMessagePrefix;
  const result = await runGate({
    checkout: checkoutOf(run, status),
    ownership: attempt.ownership,
    target: attempt.target.files,
    settings: run.charter.options,
    problems,
    checks: [validation],
    message: (files, trailers) =>
      commitMessage({ ...answer, prefix, files, trailers: { ...trailers, [RUN_TRAILER]: run.id } }),
    logFolder: run.attemptFolder(attempt.number),
    notify: (notice) => run.notify(notice),
    signal: run.caller.signal,
  });
  if (result.verdict === 'unchanged') return endUnchanged(run, attempt, status);
  if (result.verdict === 'rejected') return reject(run, attempt, result.problems);

  const { commit, candidate, message } = result;
  noteUncommitted(run, attempt, candidate);
  const visit = visitOf(attempt, {
    outcome: 'committed',
    why: answer.why,
    subject: message.split('\n')[0],
    diffstat: candidate.diffstat,
  });
  return land(run, attempt, { candidate, outcome, visit: { ...visit, commit } });
}

async function decide(
  run: Run,
  attempt: Attempt,
  given: Partial<ChangeAnswer> | undefined,
): Promise<Verdict> {
  for (;;) {
    const { ground, problems } = await groundNow(run, attempt, given);
    run.save();
    if (ground.kind === 'lost') return rejectOnLostGround(run, attempt, ground);
    if (ground.kind === 'followed') return reject(run, attempt, [ground.problem]);
    if (!given) claimTargetAlone(run, attempt, ground.status);
    const verdict = await throughGate(run, attempt, ground.status, completed(run, attempt, given), problems);
    if (verdict) return verdict;
  }
}

/** Ends the open attempt at the gate. With no answer, it claims the target's files alone. */
export function submitAttempt(
  caller: Caller,
  answer: Partial<ChangeAnswer> | undefined,
): Promise<Verdict & { repeated?: true }> {
  return withRun(caller, async (run) => {
    const { attempt, lastVerdict } = run.state;
    if (attempt) return decide(run, attempt, answer);
    if (!lastVerdict) throw noAttempt(run);
    return { ...lastVerdict, repeated: true };
  });
}

/** For an agent that crashed, hung or made no sense: whatever it left is never committed as it is. */
export function failAttempt(caller: Caller, problem: Problem): Promise<Verdict> {
  return withRun(caller, async (run) => {
    const { attempt } = run.state;
    if (!attempt) throw noAttempt(run);
    const { ground } = await groundNow(run, attempt);
    return ground.kind === 'lost'
      ? rejectOnLostGround(run, attempt, ground)
      : reject(run, attempt, [problem]);
  });
}
