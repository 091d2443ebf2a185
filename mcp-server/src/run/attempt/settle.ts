import { isAncestor } from '../../git/history.ts';
import { resolveCommit } from '../../git/objects.ts';
import { withdrawBookkeeping } from '../migrations/bookkeeping.ts';
import type { Run } from '../run.ts';
import { endVisit, visitOf } from './end-visit.ts';
import { finishLanding } from './land.ts';
import { rollBack } from './roll-back.ts';

async function hasLanded(run: Run, commit: string, branch: string): Promise<boolean> {
  const [made, tip] = await Promise.all([
    resolveCommit(run.repo, commit),
    resolveCommit(run.repo, `refs/heads/${branch}`),
  ]);
  return made !== undefined && tip !== undefined && isAncestor(run.repo, made, tip);
}

/** Finishes a commit or a rollback that a crash cut short. */
export async function settleInterrupted(run: Run): Promise<void> {
  const { attempt } = run.state;
  if (attempt?.landing?.commit) {
    const { landing } = attempt;
    attempt.landing = undefined;
    if (await hasLanded(run, landing.commit ?? '', attempt.ownership.branch))
      await finishLanding(run, attempt, landing);
    else run.save();
    await settleInterrupted(run);
  } else if (attempt?.rollingBack || attempt?.followUp?.writing || attempt?.task?.kind === 'record') {
    const { snapshot } = await rollBack(run, attempt, { reason: 'Interrupted' });
    await endVisit(run, attempt, visitOf(attempt, { outcome: 'interrupted', snapshot }));
  } else if (attempt) await withdrawBookkeeping(run, attempt);
}
