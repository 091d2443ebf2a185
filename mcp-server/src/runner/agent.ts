import type { Problem } from '../gate/problem.ts';
import type { Step } from '../run/step.ts';

export interface StepRequest {
  step: Step;
  /** The folder to work in. */
  workspace: string;
  /** For the agent's environment, whatever program it is. */
  variables: Record<string, string>;
  timeoutSeconds: number;
  signal?: AbortSignal;
  onOutput?: (chunk: Buffer) => void;
}

/** An agent that worked may have an answer; one that crashed or hung has a problem. */
export type AgentReply = { answer?: Record<string, unknown> } | { problem: Problem };

export type Agent = (request: StepRequest) => Promise<AgentReply>;
