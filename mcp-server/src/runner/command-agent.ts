import { join } from 'node:path';
import { lastJsonObject } from '../system/json.ts';
import { runProcess, succeeded } from '../system/run-process.ts';
import { digest } from '../validation/digest.ts';
import type { Agent } from './agent.ts';
import { agentFailure } from './agent-failure.ts';

/** `EX_TEMPFAIL` of sysexits.h. */
const TRY_LATER = 75;

/** Any program as the agent: the brief on standard input, the answer as the last JSON line of standard output. */
export function commandAgent(command: string): Agent {
  return async ({
    step,
    workspace,
    variables,
    timeoutSeconds,
    silenceSeconds,
    signal,
    onOutput,
    onSpent,
  }) => {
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
        RATCHET_STAGE: step.stage ?? '',
        RATCHET_FILES: step.files.join('\n'),
        RATCHET_MODEL: step.model ?? '',
        RATCHET_EFFORT: step.effort ?? '',
      },
      totalSeconds: timeoutSeconds,
      silenceSeconds,
      signal,
      onOutput,
    }).finally(() => onSpent?.({}));
    if (succeeded(result)) return { answer: lastJsonObject(result.stdout) };
    const output = (await digest(log, undefined)).trim() || undefined;
    return {
      problem: { ...agentFailure('The agent command', result, log), output },
      setback: result.exitCode === TRY_LATER && !result.limit ? { kind: 'rate-limit' } : undefined,
    };
  };
}
