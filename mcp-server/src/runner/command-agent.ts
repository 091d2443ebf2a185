import { join } from 'node:path';
import type { Problem } from '../gate/problem.ts';
import { lastJsonObject } from '../system/json.ts';
import { howItEnded, type ProcessResult, runProcess, succeeded } from '../system/run-process.ts';
import { digest } from '../validation/digest.ts';
import type { Agent } from './agent.ts';

async function failure(result: ProcessResult, log: string): Promise<Problem> {
  return {
    code: result.limit ? 'agent-timeout' : 'agent-failed',
    message: `The agent command ${howItEnded(result)}.`,
    mend: result.limit ? 'Do less in one step, or raise --timeout.' : `Its output is in ${log}.`,
    output: (await digest(log, undefined)).trim() || undefined,
    log,
  };
}

/** Any program as the agent: the brief on standard input, the answer as the last JSON line of standard output. */
export function commandAgent(command: string): Agent {
  return async ({ step, workspace, variables, timeoutSeconds, signal, onOutput }) => {
    const log = join(step.folder, 'agent.log');
    const result = await runProcess({
      command,
      cwd: workspace,
      input: join(step.folder, 'brief.md'),
      log,
      variables: {
        ...variables,
        RATCHET_STEP: step.kind,
        RATCHET_PURPOSE: step.purpose ?? '',
        RATCHET_FILES: step.files.join('\n'),
      },
      totalSeconds: timeoutSeconds,
      signal,
      onOutput,
    });
    return succeeded(result)
      ? { answer: lastJsonObject(result.stdout) }
      : { problem: await failure(result, log) };
  };
}
