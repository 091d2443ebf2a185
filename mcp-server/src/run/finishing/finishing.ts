import type { Settings } from '../../settings/schema.ts';
import type { Outline } from './outline.ts';

export const CHOICES = ['merge', 'push', 'keep', 'discard'] as const;
export type Choice = (typeof CHOICES)[number];

export interface FinishRequest
  extends Pick<Settings, 'validationCommand' | 'validationTimeout' | 'silenceTimeout'> {
  /** With none, the branch is validated and the choices are offered. */
  choice?: Choice;
  run?: string;
  base?: string;
  remote?: string;
  remoteBranch?: string;
  /** Gives what the person typed in answer to a question. */
  typed?: (question: string) => Promise<string | undefined>;
}

/** A choice that is being carried out, on a branch that exists. */
export interface Finishing extends Outline {
  tip: string;
  request: FinishRequest;
  logFolder: string;
}

export interface Done {
  did: 'offered' | 'merged' | 'pushed' | 'kept' | 'discarded' | 'nothing';
  /** All that a person needs to be told. */
  message: string;
  validation?: { passed: boolean; summary: string; log: string; digest?: string };
  choices?: { choice: Choice; does: string }[];
  /** The new tip of the branch that moved. */
  head?: string;
  pullRequest?: string;
  /** The page on which a pull request can be opened. */
  link?: string;
  /** A shell line that takes a discard back. */
  restore?: string;
}
