import { join } from 'node:path';
import { addClaims, type Checkout, type Claims } from '../../gate/ownership.ts';
import type { Problem } from '../../gate/problem.ts';
import type { Status } from '../../git/status.ts';
import { isIgnored } from '../../git/status.ts';
import { WRITING_STAGES } from '../../migrations/planning.ts';
import { isInFolder, placeOf } from '../../migrations/store.ts';
import { statOf } from '../../system/files.ts';
import { isRecord, parseOrUndefined } from '../../system/json.ts';
import { readText } from '../../system/text.ts';
import { listed } from '../../system/wording.ts';
import { peoplesChanges } from '../../validation/validate-tree.ts';
import { homeOf } from '../migrations/home.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';

export function checkoutOf(run: Run, status: Status): Checkout {
  return { repo: run.repo, status, memory: run.memory, unwatched: run.charter.unwatched };
}

/** The plugin's hook appends a line here for each file that the owning conversation edits. */
function seenEdits(run: Run, attempt: Attempt): string[] {
  const lines = readText(join(run.attemptFolder(attempt.number), 'edits.jsonl'))?.split('\n') ?? [];
  return lines
    .map(parseOrUndefined)
    .flatMap((line) => (isRecord(line) && typeof line.path === 'string' ? [line.path] : []));
}

/** A planner's folder is its target, so what changes there is its own. */
function planEdits(run: Run, { task }: Attempt, status: Status): string[] {
  if (task?.kind !== 'plan' || !WRITING_STAGES.includes(task.stage)) return [];
  const place = placeOf(homeOf(run), task.migration);
  return status.changes.map(({ path }) => path).filter((path) => isInFolder(place, path));
}

/** Nobody else works in a worktree of Ratchet's own. */
function worktreeEdits(run: Run, { ownership }: Attempt, status: Status): string[] {
  if (!run.charter.worktree) return [];
  const settled = new Set([...ownership.uncommitted.map(({ path }) => path), ...ownership.disowned]);
  return peoplesChanges(run.memory, status)
    .map(({ path }) => path)
    .filter((path) => !settled.has(path));
}

export function noteClaims(
  run: Run,
  attempt: Attempt,
  status: Status,
  answer: Omit<Claims, 'seen'> = {},
): Problem[] {
  // A scratch file in an ignored place is no claim; validation runs without it.
  const seen = seenEdits(run, attempt).filter((path) => !isIgnored(status, path));
  return addClaims(run.repo.root, attempt.ownership, {
    ...answer,
    seen: [...seen, ...planEdits(run, attempt, status), ...worktreeEdits(run, attempt, status)],
  });
}

/** Long enough for a host to restart its server while the agent goes on editing. */
const RESTART_MS = 60_000;

/** A file written long after the run's owner died may be a person's now, so the agent must claim it anew. */
export function releaseLaterEdits(run: Run, lastSeen: number): void {
  const ownership = run.state.attempt?.ownership;
  const later =
    ownership?.claimed.filter(
      (path) => (statOf(join(run.repo.root, path))?.ctimeMs ?? 0) > lastSeen + RESTART_MS,
    ) ?? [];
  if (!ownership || later.length === 0) return;
  ownership.claimed = ownership.claimed.filter((path) => !later.includes(path));
  run.notify(
    `${listed(later)} changed while nobody was driving the run, so it may be a person's work. It is committed or rolled back only if the agent names it in \`files\`.`,
  );
  run.save();
}
