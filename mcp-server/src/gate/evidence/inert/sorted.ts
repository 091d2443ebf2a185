import type { ChangedFile } from '../../proposal.ts';
import type { CodeChange } from '../changed-code.ts';
import type { FunctionEvidence } from '../evidence.ts';
import type { Reading, Source } from './reading.ts';

/** What is settled without running anything, and the code that is left to measure. */
export interface Sorted {
  settled: FunctionEvidence[];
  changes: CodeChange[];
}

/** A source file that is not the same but for its layout. */
export interface OpenFile {
  file: ChangedFile;
  source: Source;
  before?: Reading;
  after?: Reading;
  /** A comment changed that is more than prose. */
  directive?: FunctionEvidence;
}

export function whole(
  { path, added }: ChangedFile,
  level: 'inert' | 'unknown',
  how: string,
): FunctionEvidence {
  return { file: path, name: path, line: added[0] ?? 1, level, how };
}
