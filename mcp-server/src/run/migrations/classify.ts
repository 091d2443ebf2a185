import { reachOf } from '../../analysis/graph/impact.ts';
import type { Status } from '../../git/status.ts';
import { startWrites } from '../../migrations/records.ts';
import { migrationName, plainRoute, subjectOf } from '../../migrations/routing.ts';
import { isAbout, readSkipNotes } from '../../migrations/skips.ts';
import { isSound, type Migration, namesIn, placeOf, readAll, readPlanning } from '../../migrations/store.ts';
import { scheduleTime } from '../../system/clock.ts';
import { type Target, targetLabel } from '../../targets/target.ts';
import { linesOf, scanTarget } from '../attempt/findings.ts';
import { isNewcomer } from '../queue.ts';
import type { Run } from '../run.ts';
import { homeOf } from './home.ts';
import { type Entry, openTask, record } from './task.ts';

function subjectFor({ charter }: Run, target: Target): string {
  return subjectOf(target, charter.options.scopeInstruction);
}

export function planEntry(run: Run, target: Target, why: string): Entry {
  const home = homeOf(run);
  const place = placeOf(home, migrationName(target.description ?? target.files.join(' '), namesIn(home)));
  const writes = startWrites(place, subjectFor(run, target), false, scheduleTime());
  return {
    migration: place.name,
    what: 'start',
    summary: `start a plan for ${targetLabel(target)}`,
    why,
    writes,
  };
}

function targetOf(migration: Migration): string {
  try {
    return readPlanning(migration).target;
  } catch {
    // The scheduler reports it when the migration is due.
    return '';
  }
}

/** A target has one plan in its life, unless a person starts another. */
function earlierPlan(run: Run, target: Target): 'live' | 'over' | undefined {
  const subject = subjectFor(run, target);
  const plans = readAll(homeOf(run))
    .filter(isSound)
    .filter((each) => isAbout(targetOf(each), subject));
  if (plans.some(({ manifest }) => manifest.status !== 'done' && manifest.status !== 'skipped'))
    return 'live';
  return plans.length > 0 || readSkipNotes(homeOf(run)).some(({ text }) => isAbout(text, subject))
    ? 'over'
    : undefined;
}

export async function classifyOutgrown(run: Run, status: Status): Promise<void> {
  const { outgrown } = run.state;
  run.state.outgrown = undefined;
  if (!outgrown || earlierPlan(run, outgrown.target)) return;
  openTask(
    run,
    status,
    { kind: 'classify', outgrown: outgrown.why },
    { target: { ...outgrown.target, once: true } },
  );
}

export function needsClassifying(run: Run): boolean {
  const { charter, state } = run;
  return charter.options.migrations?.work === 'all' && isNewcomer(run) && state.classified !== state.cursor;
}

/** Settles where the first target of the queue goes, or opens the step that will. */
export async function classify(run: Run, status: Status, target: Target): Promise<void> {
  const { state } = run;
  const earlier = earlierPlan(run, target);
  if (earlier === 'live') {
    run.notify(`Skipped ${targetLabel(target)}: a migration is about it.`);
    state.cursor++;
    return;
  }
  const scanned = earlier ? undefined : await scanTarget(run, status, target.files);
  const dependents = target.files.flatMap((file) => (scanned ? reachOf(scanned.codebase, file).direct : []));
  const plain = plainRoute({
    files: target.files.length,
    isInstructed: Boolean(target.description ?? run.charter.options.scopeInstruction),
    findings: scanned?.findings ?? [],
    dependents: new Set(dependents).size,
  });
  if (!earlier && !plain)
    return void openTask(
      run,
      status,
      { kind: 'classify' },
      { target: { ...target, once: true }, scan: linesOf(scanned) },
    );
  state.classified = state.cursor;
  if (plain?.route !== 'needs-plan' || earlier) return;
  const entry = planEntry(run, target, plain.why);
  const { verdict } = await record(run, status, placeOf(homeOf(run), entry.migration), entry);
  if (verdict === 'committed') state.cursor++;
}
