import type { Problem } from '../gate/problem.ts';
import type { Usage } from '../report/usage.ts';
import type { Step } from '../run/step.ts';

export type Spent = Omit<Usage, 'calls' | 'seconds'>;

export interface StepRequest {
  step: Step;
  /** The folder to work in. */
  workspace: string;
  /** For the agent's environment, whatever program it is. */
  variables: Record<string, string>;
  timeoutSeconds: number;
  /** How long it may print nothing. Unset, each agent has its own limit; 0 is none. */
  silenceSeconds?: number;
  /** The project's checks, which an agent that edits may run. */
  checks?: string;
  maxCostUsd?: number;
  signal?: AbortSignal;
  onOutput?: (chunk: Buffer) => void;
  /** Called once by an agent that starts a program, however that ends, with what was measured. */
  onSpent?: (spent: Spent) => void;
}

/** A failure that is not the target's. */
export type Setback =
  | { kind: 'rate-limit' | 'usage-limit' | 'outage'; resetsAt?: number }
  /** Waiting would not help. */
  | { kind: 'host-unavailable' | 'max-cost' };

/** An agent that worked may have an answer; one that crashed or hung has a problem. */
export type AgentReply = { answer?: Record<string, unknown> } | { problem: Problem; setback?: Setback };

export type Agent = (request: StepRequest) => Promise<AgentReply>;
