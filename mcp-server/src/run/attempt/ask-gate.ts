import { type GateRequest, type GateResult, runGate } from '../../gate/gate.ts';
import { commitMessage, RUN_TRAILER } from '../../gate/message.ts';
import type { Status } from '../../git/status.ts';
import { standingRefusals } from '../../taste/refusals/store.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import type { ChangeAnswer } from './answer.ts';
import { checkoutOf } from './claims.ts';

export interface Asking
  extends Pick<GateRequest, 'problems' | 'checks' | 'plan' | 'booked' | 'guards' | 'excused'> {
  answer: ChangeAnswer;
  /** For the commit's subject. */
  name?: string;
}

/** One pass of the attempt through the gate, under its run's rules. */
export function askGate(
  run: Run,
  attempt: Attempt,
  status: Status,
  { answer, name, ...asking }: Asking,
): Promise<GateResult> {
  const { options, tasteRules = [], tasteFile } = run.charter;
  const prefix = options.commitMessagePrefix ?? (attempt.followUp?.stage === 'tests' ? 'test' : undefined);
  const protectedPaths = [options.protectedPaths ?? [], options.migrations?.dir ?? []].flat();
  return runGate({
    ...asking,
    checkout: checkoutOf(run, status),
    ownership: attempt.ownership,
    target: attempt.target.files,
    settings: { ...options, protectedPaths },
    wishes: {
      rules: tasteRules,
      tasteFile,
      reasons: attempt.reasons ?? {},
      refusals: standingRefusals(run.repo),
    },
    message: (files, trailers) =>
      commitMessage({ ...answer, name, prefix, files, trailers: { ...trailers, [RUN_TRAILER]: run.id } }),
    logFolder: run.attemptFolder(attempt.number),
    notify: (notice) => run.notify(notice),
    signal: run.caller.signal,
  });
}
