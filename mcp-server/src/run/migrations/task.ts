import { openOwnership } from '../../gate/ownership.ts';
import type { Problem } from '../../gate/problem.ts';
import type { Status } from '../../git/status.ts';
import type { Writes } from '../../migrations/records.ts';
import type { Place } from '../../migrations/store.ts';
import type { Target } from '../../targets/target.ts';
import { askGate } from '../attempt/ask-gate.ts';
import { visitOf } from '../attempt/end-visit.ts';
import { groundNow } from '../attempt/ground.ts';
import { land } from '../attempt/land.ts';
import { beginAttempt } from '../attempt/opening.ts';
import { reject, rejectOnLostGround } from '../attempt/reject.ts';
import { requirePosition } from '../ready.ts';
import type { Run } from '../run.ts';
import type { Attempt, Task, Verdict } from '../state.ts';
import { withBookkeeping, withdrawBookkeeping } from './bookkeeping.ts';

/** A commit that holds a migration's files alone. */
export interface Entry {
  migration: string;
  /** A stage, or what else happened, in a word. */
  what: string;
  summary: string;
  why: string;
  writes: Writes;
}

export function folderTarget({ folder }: Place): Target {
  return { files: [folder], why: 'It is a migration.', once: true };
}

export function openTask(
  run: Run,
  status: Status,
  task: Task,
  given: Pick<Attempt, 'target' | 'scan'>,
): Attempt {
  const ownership = openOwnership(status, requirePosition(status), []);
  const attempt = beginAttempt(run, { ...given, ownership, task }, status);
  run.save();
  return attempt;
}

/** It changes no code, so it needs no validation, but it goes through the repository's hooks like any other. */
export async function commitEntry(run: Run, attempt: Attempt, entry: Entry): Promise<Verdict | undefined> {
  const { migration, what, summary, why, writes } = entry;
  const asking = {
    name: `planning/${migration}/${what}`,
    answer: { summary, why },
    guards: ['secrets', 'conflicts'],
    checks: [],
    problems: [],
  };
  const result = await withBookkeeping(run, attempt, writes, (status) =>
    askGate(run, attempt, status, asking),
  );
  if (result.verdict !== 'passed') {
    const nothing: Problem = {
      code: 'nothing-to-record',
      message: `${migration} says so already.`,
      mend: 'Nothing is left to do.',
    };
    return reject(run, attempt, 'problems' in result ? result.problems : [nothing]);
  }
  const { commit, candidate, message } = result;
  const visit = visitOf(attempt, {
    outcome: 'committed',
    migration,
    why,
    subject: message.split('\n')[0],
    diffstat: candidate.diffstat,
  });
  return land(run, attempt, { candidate, visit: { ...visit, commit } });
}

/** Commits an entry that no agent has a part in. */
export async function record(
  run: Run,
  status: Status,
  place: Place,
  entry: Omit<Entry, 'migration'>,
): Promise<Verdict> {
  const attempt = openTask(
    run,
    status,
    { kind: 'record', migration: place.name },
    { target: folderTarget(place) },
  );
  for (;;) {
    const verdict = await commitEntry(run, attempt, { ...entry, migration: place.name });
    if (verdict) return verdict;
    const { ground } = await groundNow(run, attempt);
    if (ground.kind === 'lost') return rejectOnLostGround(run, attempt, ground);
    await withdrawBookkeeping(run, attempt);
  }
}
