import type { Language } from '../../analysis/languages/languages.ts';
import type { FunctionEvidence, Level } from './evidence.ts';

/** `[start, end)` in UTF-16 units, as tree-sitter's nodes count, and its lines from 1. */
export interface Extent {
  start: number;
  end: number;
  line: number;
  endLine: number;
}

export const TOP_LEVEL = '(top level)';

/** One side of a changed function. */
export interface Version extends Extent {
  /** The tokens that the other side lacks, joined into stretches. Empty where the other side only adds. */
  changed: Extent[];
}

/**
 * A changed function or method, with the closures inside it; or `TOP_LEVEL`, the rest of its file.
 * A new function has no `before`, and a removed one no `after`.
 */
export interface ChangedFunction {
  file: string;
  /** Such as `parse` or `Parser.read`. */
  name: string;
  before?: Version;
  after?: Version;
}

/** A source file whose change is not known to be inert. */
export interface CodeChange {
  path: string;
  language: Language;
  oldText?: string;
  newText?: string;
  functions: ChangedFunction[];
}

/** What is known of a changed function, at its place in the new code if it has one. */
export function evidenceOf(
  changed: ChangedFunction,
  level: Level,
  how: string,
  gaps: string[] = [],
): FunctionEvidence {
  const version = changed.after ?? changed.before;
  const line = (changed.name === TOP_LEVEL ? version?.changed[0]?.line : undefined) ?? version?.line ?? 1;
  return { file: changed.file, name: changed.name, line, level, how, ...(gaps.length > 0 && { gaps }) };
}
