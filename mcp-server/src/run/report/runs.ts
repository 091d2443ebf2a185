import { RatchetError } from '../../system/errors.ts';
import { entriesOf } from '../../system/files.ts';
import { listed, oneLine } from '../../system/wording.ts';
import type { Caller } from '../caller.ts';
import { RUN_ID, Run, runsFolder } from '../run.ts';

const EARLIER_RUNS = 11;
const SECOND_LENGTH: number = 'YYYYMMDD-HHMMSS'.length;

function runIds(caller: Caller): string[] {
  const names = entriesOf(runsFolder(caller.repo)).map(({ name }) => name);
  return names.filter((name) => RUN_ID.test(name)).sort((a, b) => b.localeCompare(a));
}

/** Of every worktree, loaded only as they are asked for. An id tells the time only to the second. */
function* newestFirst(caller: Caller, ids: string[]): Generator<Run> {
  for (const second of new Set(ids.map((id) => id.slice(0, SECOND_LENGTH)))) {
    const runs = ids.filter((id) => id.startsWith(second)).flatMap((id) => Run.load(caller, id) ?? []);
    yield* runs.sort((a, b) => b.charter.startedAt.localeCompare(a.charter.startedAt));
  }
}

/** Settling a held change or a migration makes a run of its own, which is not the one that a person wants to read. */
function onlySettles({ charter, state }: Run): boolean {
  return (
    charter.targets.length === 0 &&
    state.visits.length > 0 &&
    state.visits.every(
      ({ followUp, task }) =>
        followUp || (task === 'record' && charter.options.migrations?.work === 'planning'),
    )
  );
}

function latestRun(caller: Caller): Run {
  let fallback: Run | undefined;
  for (const run of newestFirst(caller, runIds(caller))) {
    if (!onlySettles(run)) return run;
    fallback ??= run;
  }
  if (fallback) return fallback;
  throw new RatchetError(
    'no-run',
    `${caller.repo.root} has no run to report on.`,
    'Start one with `ratchet run`.',
  );
}

/** By its id, or a start or an end of it that only one has. */
export function findRun(caller: Caller, typed: string = 'latest'): Run {
  const name = typed.trim().toLowerCase();
  if (name === 'latest') return latestRun(caller);
  const ids = runIds(caller);
  const [id, ...others] = ids.filter((each) => each.startsWith(name) || each.endsWith(name));
  const run = id && others.length === 0 ? Run.load(caller, id) : undefined;
  if (run) return run;
  const choices = id && others.length > 0 ? [id, ...others] : ids.filter((each) => each !== id);
  throw new RatchetError(
    'no-run',
    `${others.length > 0 ? 'More than one' : 'No'} run is called "${oneLine(typed)}".`,
    choices.length > 0 ? `Name one of these: ${listed(choices, 5)}.` : 'Start one with `ratchet run`.',
  );
}

/** Its commits that change code, in order. */
export function commitsOf({ state }: Run): string[] {
  return state.visits.flatMap(({ commit, task }) => (commit && !task ? [commit] : []));
}

/** The last few before it that made a commit, oldest first. */
export function runsBefore(run: Run): Run[] {
  const second = run.id.slice(0, SECOND_LENGTH);
  const ids = runIds(run.caller).filter((id) => id !== run.id && id.slice(0, SECOND_LENGTH) <= second);
  const earlier: Run[] = [];
  for (const each of newestFirst(run.caller, ids)) {
    if (each.charter.startedAt < run.charter.startedAt && commitsOf(each).length > 0) earlier.unshift(each);
    if (earlier.length === EARLIER_RUNS) break;
  }
  return earlier;
}
