export const HOST_NAMES = ['claude', 'codex'] as const;
export type HostName = (typeof HOST_NAMES)[number];

export interface ModelChoice {
  model?: string;
  effort?: string;
}

/** All that differs between the host programs. */
export interface Host {
  install: string;
  /** Arguments for a conversation in this terminal, which may also write in `folder`. */
  conversation(prompt: string, folder: string, choice: ModelChoice): string[];
}
