import { join } from 'node:path';
import type { Candidate } from '../../gate/candidate.ts';
import type { Finding } from '../../gate/gate.ts';
import { pathsIn } from '../../git/objects.ts';
import { filesHolding } from '../../git/search.ts';
import { readStatus, writtenBetween } from '../../git/status.ts';
import { markOf } from '../../git/worktrees.ts';
import { powersGiven } from '../../migrations/approval.ts';
import type { Condition } from '../../migrations/conditions.ts';
import { conditionsIn, doneWhen } from '../../migrations/phase-file.ts';
import { placeMatcher } from '../../migrations/places.ts';
import { explain } from '../../system/errors.ts';
import { howItEnded, runProcess, succeeded } from '../../system/run-process.ts';
import { count, listed } from '../../system/wording.ts';
import type { Run } from '../run.ts';
import { homeOf } from './home.ts';
import type { PhaseWork } from './phase.ts';

const COMMAND_SECONDS = 600;

type Checkable = Exclude<Condition, { kind: 'prose' }>;

/** Why it does not hold, if it does not. */
async function failureOf(run: Run, condition: Checkable, tree: string): Promise<string | undefined> {
  if (condition.kind === 'command') {
    const log = join(run.folder, 'condition.log');
    const totalSeconds = run.charter.options.validationTimeout ?? COMMAND_SECONDS;
    const { command } = condition;
    const result = await runProcess({
      command,
      cwd: run.repo.root,
      variables: markOf(run.repo)?.variables,
      log,
      totalSeconds,
      signal: run.caller.signal,
    });
    return succeeded(result) ? undefined : `it ${howItEnded(result)} (${log})`;
  }
  const all =
    'pattern' in condition
      ? await filesHolding(run.repo, tree, condition.pattern)
      : await pathsIn(run.repo, tree);
  // The plan itself names every pattern.
  const isPlan = placeMatcher(homeOf(run).dir);
  const found = all.filter(placeMatcher(condition.place)).filter((path) => !isPlan(path));
  if (condition.kind === 'exists' || condition.kind === 'contains')
    return found.length > 0 ? undefined : 'it is not found';
  return found.length === 0 ? undefined : `it is still found: ${listed(found, 5)}`;
}

async function failuresOf(run: Run, checks: Checkable[], tree: string): Promise<string[]> {
  const failures: string[] = [];
  for (const check of checks) {
    const failure = await failureOf(run, check, tree).catch((error: unknown) => {
      if (explain(error).code !== 'git-failed') throw error;
      return explain(error).message;
    });
    if (failure) failures.push(`"${check.text}" does not hold: ${failure}.`);
  }
  return failures;
}

/** A command that no person has approved is never run: an agent judges it, as it does prose. */
function sorted(
  { migration }: PhaseWork,
  section: string | undefined,
): { checks: Checkable[]; isWhole: boolean } {
  const approved = powersGiven(migration.manifest).commands;
  const conditions = conditionsIn(section);
  const checks = conditions.filter(
    (each): each is Checkable =>
      each.kind !== 'prose' && (each.kind !== 'command' || approved.includes(each.command)),
  );
  return { checks, isWhole: checks.length === conditions.length };
}

export interface Readiness {
  failures: string[];
  /** Whether the checks are all there is to it. */
  isWhole: boolean;
}

export async function checkPrecondition(run: Run, work: PhaseWork, head: string): Promise<Readiness> {
  const { checks, isWhole } = sorted(work, work.file.precondition);
  return { failures: await failuresOf(run, checks, head), isWhole };
}

/** Checks that held before the change as well show nothing of it, and leave the judgement to a reviewer. */
export async function judgeDone(
  run: Run,
  work: PhaseWork,
  candidate: Candidate,
): Promise<Finding & { inDoubt: boolean }> {
  const { checks, isWhole } = sorted(work, doneWhen(work.file));
  const before = checks.some(({ kind }) => kind === 'command') ? await readStatus(run.repo) : undefined;
  const failures = await failuresOf(run, checks, candidate.tree);
  // A command cannot be run on the old code here, so it may have passed all along.
  const searches = checks.filter(({ kind }) => kind !== 'command');
  const showsChange = (await failuresOf(run, searches, candidate.base)).length > 0;
  const inDoubt = !isWhole || !showsChange;
  const file = `${work.migration.folder}/${work.phase.file}`;
  return {
    problems: failures.map((failure) => ({
      code: 'not-done',
      file,
      message: `The phase is not done. ${failure}`,
      mend: 'Finish it, or give up.',
    })),
    written: before && writtenBetween(before, await readStatus(run.repo)),
    trailers: inDoubt ? {} : { 'Ratchet-Done': `${count(checks.length, 'check')} passed` },
    inDoubt,
  };
}
