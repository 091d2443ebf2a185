import type { Language } from '../../analysis/languages/languages.ts';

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
