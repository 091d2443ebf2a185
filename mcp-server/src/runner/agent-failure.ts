import type { Problem } from '../gate/problem.ts';
import { howItEnded, type ProcessResult } from '../system/run-process.ts';

const MENDS = {
  total: 'Do less in one step, or raise --timeout.',
  silence: 'Start nothing that waits for input, or raise --agent-silence-timeout.',
} as const;

/** For a program that crashed or hung. `who` starts the sentence. */
export function agentFailure(who: string, result: ProcessResult, log: string): Problem {
  return {
    code: result.limit ? 'agent-timeout' : 'agent-failed',
    message: `${who} ${howItEnded(result)}.`,
    mend: result.limit ? MENDS[result.limit.kind] : `Its output is in ${log}.`,
    log,
  };
}
