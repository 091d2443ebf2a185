import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { RatchetError } from '../../system/errors.ts';
import { removeFolder, statOf } from '../../system/files.ts';
import { count } from '../../system/wording.ts';
import { removeCopies } from '../../validation/copy/copy.ts';
import { withCheckout } from '../access.ts';
import type { Caller } from '../caller.ts';
import { finishRun } from '../finish.ts';
import { waitingHeld } from '../held/store.ts';
import type { Current } from '../owner.ts';
import { findRun } from '../report/runs.ts';
import type { Run } from '../run.ts';
import { recover } from '../start.ts';
import { discard } from './discard.ts';
import type { Choice, Done, Finishing, FinishRequest } from './finishing.ts';
import { merge } from './merge.ts';
import { offer } from './offer.ts';
import { madeBy, type Outline, outlineOf } from './outline.ts';
import { push } from './push.ts';

export interface Finished extends Done {
  run: string;
  branch: string;
  baseBranch: string;
  commits: number;
  /** How many of the run's changes wait for a person. */
  held: number;
}

async function keep({ run, branch, commits }: Finishing): Promise<Done> {
  const message = `Kept ${count(commits.length, 'commit')} on ${branch}. \`ratchet finish ${run.id}\` offers the choices again.`;
  return { did: 'kept', message };
}

const CARRY_OUT: Record<Choice, (finishing: Finishing) => Promise<Done>> = { merge, push, keep, discard };

/** This checkout's latest run, ended. One that only settled a held change gives way to the run before it. */
async function latestRun(caller: Caller): Promise<Run> {
  try {
    const { run, counts, visits } = await finishRun(caller);
    return findRun(caller, counts.visits === 0 && visits.some(({ followUp }) => followUp) ? 'latest' : run);
  } catch (error) {
    if (!(error instanceof RatchetError) || error.code !== 'no-run') throw error;
    throw new RatchetError(
      'no-run',
      `${caller.repo.root} has had no run to finish.`,
      'Start one, or name the run of another worktree by its id.',
    );
  }
}

async function endedRun(caller: Caller, name: string | undefined): Promise<Run> {
  let run = name === undefined ? await latestRun(caller) : findRun(caller, name);
  const { root, worktree } = run.charter;
  if (!run.state.done && [root, worktree?.home].includes(caller.repo.root)) {
    await finishRun(caller);
    run = findRun(caller, run.id);
  }
  if (run.state.done || !statOf(root)) return run;
  throw new RatchetError('run-open', `Run ${run.id} is still open in ${root}.`, 'Finish it there.');
}

async function act(outline: Outline, request: FinishRequest): Promise<Done> {
  const { run, tip, branch, commits } = outline;
  if (!tip || commits.length === 0) {
    const lost = tip ? `has no commit left on ${branch}` : `was on the branch ${branch}, which is gone`;
    const why = madeBy(run).size === 0 ? 'made no commit' : lost;
    return {
      did: 'nothing',
      message: `Run ${run.id} ${why}, so there is nothing to merge, push or discard.`,
    };
  }
  const logFolder = join(run.folder, 'finish');
  removeFolder(logFolder);
  mkdirSync(logFolder, { recursive: true });
  try {
    const work = request.choice ? CARRY_OUT[request.choice] : offer;
    return await work({ ...outline, tip, request, logFolder });
  } finally {
    removeCopies(run.repo);
  }
}

/** Ends a run, and does with its commits what a person chose; with no choice, says what can be chosen. */
export async function finishAsChosen(caller: Caller, request: FinishRequest): Promise<Finished> {
  const run = await endedRun(caller, request.run);
  const isLive = (current: Current): boolean => current.alive && !current.run.state.done;
  return withCheckout(caller, isLive, async (current) => {
    await recover(current);
    const outline = await outlineOf(run, request.base);
    const { branch, base, commits } = outline;
    return {
      run: run.id,
      branch,
      baseBranch: base?.name ?? branch,
      commits: commits.length,
      held: waitingHeld(caller).filter((held) => held.run === run.id).length,
      ...(await act(outline, request)),
    };
  });
}
