import { rmSync } from 'node:fs';
import { entriesAt } from '../../git/objects.ts';
import { visitLine } from '../../report/closing.ts';
import { type Visit, writeSummary } from '../../report/summary.ts';
import { ledgerKey, recordTried } from '../../targets/ledger.ts';
import { targetLabel } from '../../targets/target.ts';
import { reviewBackups } from '../backups.ts';
import { endFollowUp } from '../held/follow-up-ending.ts';
import { migrationOf, noteForMigrations } from '../migrations/visit-ending.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import { backupsOf, ignoredListOf } from './opening.ts';

/** Failures that say nothing about the target. */
const NOT_THE_TARGETS_FAULT: string[] = [
  'agent-failed',
  'agent-timeout',
  'base-moved',
  'unclaimed-change',
  'uncommitted-work',
  'hook-failed',
  'review-unreadable',
  'bad-answer',
  'out-of-shard',
];

export function visitOf(attempt: Attempt, result: Omit<Visit, 'target' | 'files' | 'attempts'>): Visit {
  return {
    target: targetLabel(attempt.target),
    files: attempt.target.files,
    attempts: attempt.used,
    task: attempt.task?.kind,
    migration: migrationOf(attempt),
    ...result,
  };
}

function belongsInLedger(
  { charter }: Run,
  { target, followUp, task }: Attempt,
  { outcome, problems = [] }: Visit,
): boolean {
  if (task || target.phase) return false;
  if (followUp && (followUp.stage === 'tests' || outcome !== 'held')) return false;
  // Whether code is dead depends on other files too, and asking the scan again costs nothing.
  if (charter.options.focus === 'removable' && outcome === 'nothing-to-do') return false;
  if (outcome === 'committed') return target.once === true;
  return outcome !== 'interrupted' && !problems.some(({ code }) => NOT_THE_TARGETS_FAULT.includes(code));
}

async function remember(run: Run, { target, ownership }: Attempt, visit: Visit): Promise<void> {
  const content = await entriesAt(run.repo, visit.commit ?? ownership.base, target.files);
  const key = ledgerKey(target, content, run.charter.options);
  recordTried(run.repo, { key, files: target.files, outcome: visit.outcome });
}

function moveQueue({ state }: Run, { target, used }: Attempt, { outcome, task = 'plan' }: Visit): void {
  if (task !== 'plan' && outcome !== 'failed') return;
  if (outcome === 'committed' && !target.once) state.again.push(target);
  if (outcome === 'failed' || (outcome === 'gave-up' && used > 1)) state.consecutiveFailures++;
  else if (outcome !== 'gave-up' && outcome !== 'interrupted') state.consecutiveFailures = 0;
}

/** For an attempt whose files are committed or rolled back by now. */
export function closeAttempt(run: Run, attempt: Attempt): void {
  reviewBackups(backupsOf(run, attempt), attempt.ownership.uncommitted, (notice) => run.notify(notice));
  run.state.attempt = undefined;
  run.save();
  rmSync(ignoredListOf(run, attempt), { force: true });
}

/** Closes the open attempt, and adds its visit to the run. */
export async function endVisit(run: Run, attempt: Attempt, ended: Visit): Promise<void> {
  const { state } = run;
  const visit = attempt.followUp ? endFollowUp(run, attempt, attempt.followUp, ended) : ended;
  if (!visit.followUp) moveQueue(run, attempt, visit);
  noteForMigrations(run, attempt, visit);
  state.visits.push({
    ...visit,
    problems: visit.problems?.map(({ output: _inTheLog, ...problem }) => problem),
    usage: state.visitUsage,
  });
  state.visitUsage = undefined;
  closeAttempt(run, attempt);
  if (belongsInLedger(run, attempt, visit)) await remember(run, attempt, visit);
  run.record({ type: 'visit-ended', message: visitLine(visit), first: attempt.first, ...visit });
  writeSummary(run.summary());
}
