import type { Candidate } from '../../gate/candidate.ts';
import type { GateResult } from '../../gate/gate.ts';
import { disown, sortChanges } from '../../gate/ownership.ts';
import type { Problem } from '../../gate/problem.ts';
import type { Status } from '../../git/status.ts';
import { RatchetError } from '../../system/errors.ts';
import { listed } from '../../system/wording.ts';
import { targetLabel } from '../../targets/target.ts';
import { withRun } from '../access.ts';
import type { Caller } from '../caller.ts';
import { hold } from '../held/hold.ts';
import { withBookkeeping, withdrawBookkeeping } from '../migrations/bookkeeping.ts';
import { advanceWrites, phaseAtGate, phaseRules } from '../migrations/phase.ts';
import type { Run } from '../run.ts';
import type { Attempt, Verdict } from '../state.ts';
import type { ChangeAnswer } from './answer.ts';
import { askGate } from './ask-gate.ts';
import { checkoutOf } from './claims.ts';
import { endVisit, visitOf } from './end-visit.ts';
import { groundNow } from './ground.ts';
import { Judges } from './judges.ts';
import { land } from './land.ts';
import { reject, rejectOnLostGround } from './reject.ts';
import { rollBack } from './roll-back.ts';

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

function awaitReview(
  run: Run,
  attempt: Attempt,
  { changeTree: tree, files, diffstat }: Candidate,
  { summary, why }: ChangeAnswer,
): Verdict {
  attempt.review = { tree, files: files.map(({ path }) => path), answer: { summary, why } };
  run.save();
  run.record({ type: 'review-due', message: 'A reviewer is asked.', attempt: attempt.number });
  return {
    verdict: 'review',
    problems: [],
    attemptOpen: true,
    diffstat,
    evidence: attempt.measured?.evidence,
  };
}

export interface Submission {
  /** With none, the attempt claims the target's files alone. */
  answer?: Partial<ChangeAnswer>;
  /** A reviewer has just said yes. */
  approved?: boolean;
}

/** `undefined` when the branch moved between the gate and the landing. */
async function throughGate(
  run: Run,
  attempt: Attempt,
  status: Status,
  submission: Submission,
  problems: Problem[],
): Promise<Verdict | undefined> {
  const answer = completed(run, attempt, submission.answer);
  const { phase, problem } = phaseAtGate(run, attempt, status);
  if (problem) return reject(run, attempt, [...problems, problem]);
  const judges = new Judges(run, attempt, submission.approved === true, phase);
  const gate = (now: Status, booked?: string[]): Promise<GateResult> =>
    askGate(run, attempt, now, {
      ...(phase && phaseRules(phase)),
      answer,
      problems,
      checks: judges.checks,
      booked,
    });
  const result = await (phase ? withBookkeeping(run, attempt, advanceWrites(phase), gate) : gate(status));
  if (result.verdict === 'unchanged') return endUnchanged(run, attempt, status);
  if (result.verdict === 'rejected') return reject(run, attempt, result.problems);
  if (result.verdict === 'held') return hold(run, attempt, { ...result, answer });
  if (result.verdict === 'review') return awaitReview(run, attempt, result.candidate, answer);

  const { commit, candidate, message } = result;
  noteUncommitted(run, attempt, candidate);
  const visit = visitOf(attempt, {
    outcome: 'committed',
    why: answer.why,
    subject: message.split('\n')[0],
    diffstat: candidate.diffstat,
    evidence: attempt.measured?.evidence,
  });
  return land(run, attempt, { candidate, outcome: judges.validation?.outcome, visit: { ...visit, commit } });
}

export async function decide(run: Run, attempt: Attempt, submission: Submission): Promise<Verdict> {
  const given = submission.answer;
  if (given?.reasons) attempt.reasons = { ...attempt.reasons, ...given.reasons };
  for (;;) {
    await withdrawBookkeeping(run, attempt);
    const { ground, problems } = await groundNow(run, attempt, given);
    run.save();
    if (ground.kind === 'lost') return rejectOnLostGround(run, attempt, ground);
    if (ground.kind === 'followed') return reject(run, attempt, [ground.problem]);
    if (!given) claimTargetAlone(run, attempt, ground.status);
    const verdict = await throughGate(run, attempt, ground.status, submission, problems);
    if (verdict) return verdict;
  }
}

function notAnEdit(kind: string): RatchetError {
  return new RatchetError('wrong-step', `The open step is a \`${kind}\`.`, 'Answer it with step_answer.');
}

/** Ends the open attempt at the gate. With no answer, it claims the target's files alone. */
export function submitAttempt(
  caller: Caller,
  answer: Partial<ChangeAnswer> | undefined,
): Promise<Verdict & { repeated?: true }> {
  return withRun(caller, async (run) => {
    const { attempt, lastVerdict } = run.state;
    if (attempt?.task) throw notAnEdit(attempt.task.kind);
    if (attempt) return decide(run, attempt, { answer });
    if (!lastVerdict) throw noAttempt(run);
    return { ...lastVerdict, repeated: true };
  });
}

/** Rejects the attempt without asking the gate. */
export async function refuse(run: Run, attempt: Attempt, problems: Problem[]): Promise<Verdict> {
  const { ground } = await groundNow(run, attempt);
  return ground.kind === 'lost' ? rejectOnLostGround(run, attempt, ground) : reject(run, attempt, problems);
}

/** For an agent that crashed, hung or made no sense: whatever it left is never committed as it is. */
export function failAttempt(caller: Caller, problem: Problem): Promise<Verdict> {
  return withRun(caller, async (run) => {
    const { attempt } = run.state;
    if (!attempt) throw noAttempt(run);
    return refuse(run, attempt, [problem]);
  });
}
