import type { AnswerAside, Refusal, StreamEvent } from './scripted-model.ts';

export type Action =
  | { kind: 'tool'; name: string; input: object }
  | { kind: 'shell'; command: string }
  | { kind: 'edit'; path: string; from: string; to: string }
  | { kind: 'native'; name: string; input: object }
  | { kind: 'answer'; value: object }
  | { kind: 'say'; text: string };

/** All that differs between the hosts. */
export interface Host {
  name: string;
  /** Its name on the PATH. */
  command: string;
  /** A Node script that starts the real program. */
  program: string;
  /** Points the program at the model, switches its own traffic off, and returns its environment. */
  configure(home: string, modelUrl: string): Record<string, string>;
  installCommands(clone: string): string[][];
  headless(prompt: string, options: { hooks: boolean }): string[];
  /** What a user types before a skill's name. */
  skillPrefix: string;
  /** The model's replies that carry out the action, one for each turn. */
  encode(action: Action): StreamEvent[][];
  /** The result of the last tool call, as the model is shown it. */
  lastResult(request: unknown): string;
  /** How a subscription's limit is told, with its reset in seconds since the epoch. */
  usageLimit(resetsAt: number): Refusal;
  /** Changes to the environment that make the dummy key a subscription's. */
  subscription: Record<string, string | undefined>;
  answerAside: AnswerAside;
}
