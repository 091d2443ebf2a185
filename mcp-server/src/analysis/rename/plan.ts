import type { TextEdit } from '../../system/text-edits.ts';

export interface Reference {
  file: string;
  line: number;
  /** The line, trimmed and clipped. */
  text: string;
}

export interface DoubtfulReference extends Reference {
  reason: string;
}

export interface RenameRequest {
  /** A file's path from the root, or a symbol: `name` or `Class.member`. */
  from: string;
  /** For a file, a path from the root or a bare name in the same folder. */
  to: string;
  /** `file` and `line` pick among several declarations. */
  file?: string;
  line?: number;
  /** The file has been moved on disk already, and the codebase shows it as it was. */
  isMoved?: boolean;
}

export interface RenamePlan {
  kind: 'symbol' | 'file';
  from: string;
  to: string;
  declaration?: { file: string; line: number };
  sure: Reference[];
  doubtful: DoubtfulReference[];
  /** For the sure references alone, keyed by the path before any move. */
  edits: Map<string, TextEdit[]>;
  moves: { from: string; to: string }[];
}
