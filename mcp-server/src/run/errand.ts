import { checkCanCommit } from '../git/commits.ts';
import type { Settings } from '../settings/schema.ts';
import { RatchetError } from '../system/errors.ts';
import { takeUp } from './access.ts';
import type { Caller } from './caller.ts';
import { type Current, takeOwnership } from './owner.ts';
import { type Project, readProject, unwatchedFiles } from './project.ts';
import { requirePosition } from './ready.ts';
import { Run } from './run.ts';
import { recover } from './start.ts';
import type { Charter } from './state.ts';
import { judgingTaste } from './taste/judging.ts';

// What a person asks for between runs is done in the conversation's open run, or in a run of its own.

export async function openRunOf(caller: Caller, current: Current | undefined): Promise<Run | undefined> {
  if (!current || current.run.state.done) return undefined;
  if (caller.driver === 'conversation' && current.driver === 'conversation') return takeUp(current);
  await recover(current);
  return undefined;
}

export function requireNoAttempt(open: Run | undefined): void {
  if (!open?.state.attempt) return;
  throw new RatchetError(
    'attempt-open',
    'Another attempt is open in this checkout.',
    'End it with attempt_commit, attempt_reset or run_finish, and try again.',
  );
}

export async function runWithNoTargets(
  caller: Caller,
  rulesOf: (project: Project) => Pick<Charter, 'options' | 'validation'>,
  overrides?: Settings,
): Promise<Run> {
  const project = await readProject(caller, overrides);
  const { branch, head } = requirePosition(project.status);
  await checkCanCommit(caller.repo, head, caller.signal);
  const run = Run.create(caller, {
    root: caller.repo.root,
    branch,
    startedAt: new Date().toISOString(),
    ...rulesOf(project),
    ...(await judgingTaste(caller)),
    targets: [],
    skipped: [],
    unwatched: unwatchedFiles(project),
  });
  takeOwnership(run);
  return run;
}

/** Words for the commit that say whose yes it was; `undefined` where a person was asked and gave none. */
export async function askPerson(caller: Caller, question: string): Promise<string | undefined> {
  if (caller.driver === 'terminal') return 'by a person, from a terminal';
  const answer = await caller.confirm?.(question);
  if (answer === undefined) return "by a person, on the agent's word";
  return answer ? 'by a person, asked by the host' : undefined;
}
