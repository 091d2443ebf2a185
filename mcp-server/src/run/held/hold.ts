import { join } from 'node:path';
import type { Candidate } from '../../gate/candidate.ts';
import { changeId } from '../../gate/change-id.ts';
import type { Problem } from '../../gate/problem.ts';
import { saveSnapshot } from '../../git/snapshots.ts';
import { writeAtomically } from '../../system/stored.ts';
import { MEGABYTE, readText } from '../../system/text.ts';
import { oneLine } from '../../system/wording.ts';
import type { ChangeAnswer } from '../attempt/answer.ts';
import { endVisit, visitOf } from '../attempt/end-visit.ts';
import { rollBack } from '../attempt/roll-back.ts';
import type { Run } from '../run.ts';
import type { Attempt, Verdict } from '../state.ts';
import { heldFile, saveHeld } from './store.ts';

export interface Doubted {
  candidate: Candidate;
  answer: ChangeAnswer;
  problems: Problem[];
}

async function putAside(
  run: Run,
  attempt: Attempt,
  { candidate, answer, problems }: Doubted,
): Promise<string> {
  const { repo, caller, charter } = run;
  const { files, base, diffstat } = candidate;
  const id = changeId(candidate);
  const reason = oneLine(`Held: ${answer.summary}`);
  const ref = await saveSnapshot(repo, {
    name: `held/${id}`,
    base,
    reason,
    entries: files.map(({ after }) => after),
  });
  const diff = readText(join(run.attemptFolder(attempt.number), 'change.diff'), 256 * MEGABYTE);
  writeAtomically(heldFile(caller, id, 'diff'), diff ?? '');
  saveHeld(caller, {
    id,
    status: 'waiting',
    heldAt: new Date().toISOString(),
    run: run.id,
    branch: charter.branch,
    ref: ref ?? '',
    target: attempt.target,
    files: files.map(({ path }) => path),
    summary: answer.summary,
    why: answer.why,
    reasons: attempt.reasons,
    diffstat,
    problems,
    evidence: attempt.measured?.evidence,
    rules: { options: charter.options, validation: charter.validation },
  });
  return id;
}

/** Puts the change aside for a person, and the files back. Where tests could settle it, they are asked for next. */
export async function hold(run: Run, attempt: Attempt, doubted: Doubted): Promise<Verdict> {
  const { candidate, answer, problems } = doubted;
  const held = await putAside(run, attempt, doubted);
  const rolledBack = await rollBack(run, attempt, { reason: 'Held' });
  const testsFirst =
    run.charter.options.testsFirst &&
    !attempt.followUp &&
    problems.every(({ code }) => code === 'weak-evidence');
  if (testsFirst) run.state.followUp = { held, stage: 'tests' };
  const shown = { held, problems, evidence: attempt.measured?.evidence, diffstat: candidate.diffstat };
  const verdict: Verdict = { verdict: 'held', ...shown, ...rolledBack, testsFirst };
  run.state.lastVerdict = verdict;
  const visit = visitOf(attempt, {
    outcome: 'held',
    ...shown,
    why: answer.why,
    snapshot: rolledBack.snapshot,
  });
  await endVisit(run, attempt, visit);
  return verdict;
}
