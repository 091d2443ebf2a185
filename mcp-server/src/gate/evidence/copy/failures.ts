import { succeeded } from '../../../system/run-process.ts';
import { failuresBeyond, judge, type Outcome, testsRun } from '../../../validation/outcome.ts';
import type { TestRun } from '../bench.ts';

/** Runners report a file that does not compile as a test that failed. */
const DID_NOT_BUILD: RegExp =
  /\berror\b.{0,12}\bTS\d+|\bTSError\b|TypeCheckError|^(E +)?(Syntax|Indentation|Tab)Error\b|Transform failed|\[(build|setup) failed\]|^error: could not compile|^error\[E\d+\]|COMPILATION ERROR|Compilation failed|\.java:\d+: error:/gm;
/** For runners whose results cannot be read, and those that an exception ends before they count. */
const FAILED_WHILE_RUNNING: RegExp =
  /^\s*(Uncaught )?[\w.]*(Error|Exception)( \[\w+\])?(:|$)|^Traceback \(most|^FAILED \((failures|errors)=|^panic: |^fatal error: |panicked at|^Exception in thread|^not ok\b/gm;

/** A run with the text of its log. */
export interface Observed {
  outcome: Outcome;
  output: string;
}

function hasMore(sign: RegExp, output: string, usual: string): boolean {
  return (output.match(sign)?.length ?? 0) > (usual.match(sign)?.length ?? 0);
}

/** Whether it failed no test that the validation did not, and ran some if the validation did. */
export function hasPassed({ outcome }: Observed, validation: Outcome): boolean {
  if (testsRun(validation) > 0 && outcome.noTests) return false;
  return succeeded(outcome) || judge(outcome, validation) !== 'failed';
}

/** Why a run did not pass, beside a `control` of the same command that did. */
export function whyNotPassed({ outcome, output }: Observed, control: Observed): TestRun['result'] {
  if (hasMore(DID_NOT_BUILD, output, control.output)) return 'broken';
  if (outcome.limit) return 'failed';
  const isNamed = failuresBeyond(outcome, control.outcome).length > 0;
  const isCounted = (outcome.results?.failed ?? 0) > (control.outcome.results?.failed ?? 0);
  return isNamed || isCounted || hasMore(FAILED_WHILE_RUNNING, output, control.output) ? 'failed' : 'broken';
}
