import type { Step } from '../program.ts';

/** The function by which rewritten files reach the recorder. */
export const HOOK = '__ratchetRecorder';
export const RECORDING_ENDING = '.recording';

/** A line of a recording. Each process writes a file of its own, and numbers its own steps. */
export type Line =
  | { id: number; step: Step }
  /** Changed code ran during this step, or after it and before the next. */
  | { reached: number }
  /** A changed function ran, by its place in the list of them. */
  | { ran: number }
  | { inner: Step };
