import { join } from 'node:path';
import { describeFunction } from '../../gate/evidence/judge.ts';
import { listed } from '../../system/wording.ts';
import { standingRefusals } from '../../taste/refusals/store.ts';
import { isToolOutput } from '../../validation/leftovers.ts';
import { commandFor } from '../../validation/plan.ts';
import { heldFile, readHeld } from '../held/store.ts';
import { phaseOf } from '../migrations/phase.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import { bullets, fenced, fencedDiff, joined, problemParts, section } from './parts.ts';
import { phaseText } from './phase.ts';
import { prompt } from './prompts.ts';

const DIFF_BYTES = 6000;
const REFUSALS_SHOWN = 8;

const MEND =
  'Your last attempt was rejected. Unless you reset them, its edits are still in the files. Mend the cause, or give up; do not start another cleanup.';

const ANSWER = `End with one line of JSON, one of:
{"summary": "imperative, under 60 characters", "why": "what was wrong with the old code", "files": ["each file that you changed, made or removed"]}
{"outcome": "nothing-to-do", "why": "…"}
{"outcome": "give-up", "why": "…"}`;

function targetSection(run: Run, { target, ownership, away }: Attempt): string {
  const scopeInstruction = target.phase ? undefined : run.charter.options.scopeInstruction;
  const done = run.state.visits.flatMap(({ files, subject }) =>
    subject && files.join() === target.files.join() ? [subject] : [],
  );
  const theirs = ownership.uncommitted.map(({ path }) => path).filter((path) => !isToolOutput(path));
  return section(
    'Target',
    `Paths are relative to ${away?.root ?? run.repo.root}.`,
    target.files.length > 0
      ? bullets(target.files)
      : 'No file is given: find the place yourself, and name each file that you change.',
    target.description !== scopeInstruction && target.description,
    target.scoping && `Scope: ${target.scoping}`,
    scopeInstruction && `Instruction: ${scopeInstruction}`,
    done.length > 0 && `Already committed here in this run:\n${bullets(done.slice(-10))}`,
    theirs.length > 0 && `Do not edit these, which hold someone's uncommitted work: ${listed(theirs, 15)}.`,
  );
}

function scanSection({ charter }: Run, { scan = [] }: Attempt): string {
  const { focus = 'full' } = charter.options;
  return section(
    'Scan',
    focus !== 'full' && `This run is about the findings of the ${focus} scan alone.`,
    scan.length > 0 &&
      `These are leads, not orders. Below high confidence, prove that code is dead before you remove it.\n\n${bullets(scan)}`,
  );
}

function refusedSection({ repo }: Run, { target }: Attempt): string {
  const refusals = standingRefusals(repo).filter(
    ({ files }) => target.files.length === 0 || files.some((file) => target.files.includes(file)),
  );
  const lines = refusals
    .slice(-REFUSALS_SHOWN)
    .map(({ summary, reason }) => (reason ? `${summary} ("${reason}")` : summary));
  return section(
    'Turned down',
    lines.length > 0 &&
      `A person did not want these. Offer none of them again, in any form.\n\n${bullets(lines)}`,
  );
}

function rejectionSection(run: Run, { lastRejection }: Attempt): string {
  if (!lastRejection) return '';
  const diff = fencedDiff(join(run.attemptFolder(lastRejection.attempt), 'change.diff'), DIFF_BYTES);
  return section(
    'Last failure',
    run.charter.options.fixPrompt ?? MEND,
    ...problemParts(lastRejection.problems),
    diff && `The diff that caused it:\n${diff}`,
  );
}

function heldSection({ caller }: Run, { followUp, lastRejection }: Attempt): string {
  const held = followUp && readHeld(caller, followUp.held);
  if (!held || followUp.stage === 'retry') return '';
  const diff = !lastRejection && fencedDiff(heldFile(caller, held.id, 'diff'), DIFF_BYTES);
  if (followUp.stage === 'tests') {
    const weak = held.evidence?.functions.filter(({ level }) => level === 'run' || level === 'unseen') ?? [];
    const waiting =
      diff &&
      `The cleanup that waits, whose new lines the gaps name. It is not in the files; do not make it.\n${diff}`;
    return section('Gaps', bullets(weak.map(describeFunction)), waiting);
  }
  return section(
    'Held change',
    `A person asks you to mend this change, and to start no other cleanup. ${followUp.tree ? 'Its edits are back in the files.' : 'It no longer applies, so make it anew.'}`,
    followUp.note && `They say: ${followUp.note}`,
    `It was held because:\n${bullets(held.problems.map(({ message }) => message))}`,
    diff,
  );
}

/** All that someone needs to do an `edit` step, knowing nothing else. */
export function editBrief(run: Run, attempt: Attempt): string {
  const { options, taste, validation } = run.charter;
  const phase = phaseOf(run, attempt);
  const cleanup = (options.refactoringPrompt ?? prompt('refactorer')).trim();
  const job = attempt.followUp?.stage === 'tests' ? 'tests first' : phase && 'phase';
  return joined(
    job ? prompt('refactorer', job) : cleanup,
    phase && section('Phase', phaseText(phase)),
    targetSection(run, attempt),
    heldSection(run, attempt),
    scanSection(run, attempt),
    section('Taste', taste),
    refusedSection(run, attempt),
    section(
      'Checks',
      `Ratchet runs these when you answer, so you need not:\n${fenced(commandFor(validation, attempt.target.files), 'sh')}`,
    ),
    rejectionSection(run, attempt),
    section('Answer', ANSWER),
  );
}
