import type { Setback, Spent, StepRequest } from '../agent.ts';

export const HOST_NAMES = ['claude', 'codex'] as const;
export type HostName = (typeof HOST_NAMES)[number];

export interface ModelChoice {
  model?: string;
  effort?: string;
}

export interface Failure {
  message: string;
  /** Absent where the step itself may be the cause. */
  cause?: Exclude<Setback['kind'], 'host-unavailable'> | 'login' | 'billing' | 'model';
}

/** What a host's events have told so far. */
export interface Transcript {
  /** Structured, or the last thing that the model said. */
  answer?: unknown;
  failure?: Failure;
  resetsAt?: number;
  /** How often the host has been refused its login. */
  refusals: number;
  spent: Spent;
}

/** What one event adds beside the transcript. */
export interface Progress {
  /** For a person who watches. */
  shown?: string[];
  edited?: string[];
}

export interface Headless {
  args: string[];
  /** Added to the brief. */
  note?: string;
}

/** All that differs between the host programs. */
export interface Host {
  title: string;
  install: string;
  login: string;
  measuresCost: boolean;
  /** Arguments for a question about the login that costs no tokens. */
  loginStatus: string[];
  /** Only a plain no counts: a first call finds any other. */
  isLoggedOut(status: string): boolean;
  /** Arguments for a conversation in this terminal, which may also write in `folder`. */
  conversation(prompt: string, folder: string, choice: ModelChoice): string[];
  /** Prepares one step, whose brief comes on standard input. */
  headless(request: StepRequest, choice: ModelChoice): Headless;
  read(event: Record<string, unknown>, transcript: Transcript): Progress | undefined;
}

export function causeOfStatus(status: number | null | undefined): Failure['cause'] {
  if (status === 401 || status === 403) return 'login';
  if (status === 402) return 'billing';
  if (status === 404) return 'model';
  if (status === 429) return 'rate-limit';
  return status && (status >= 500 || status === 408) ? 'outage' : undefined;
}
