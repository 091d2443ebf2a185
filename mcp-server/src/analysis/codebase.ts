import type { CloneFacts } from './clones/fingerprints.ts';
import type { Literal } from './clones/literals.ts';
import type { DeadCode, Dependency } from './modules/module-system.ts';

export interface FunctionFacts {
  name: string;
  line: number;
  endLine: number;
  docLines?: number;
  nesting: number;
  complexity: number;
  parameters: number;
}

/** Two or more logical operators in one expression. */
export interface Condition {
  /** Of the function that holds it. */
  name?: string;
  line: number;
  endLine: number;
  operators: number;
}

export interface SourceFile {
  grammar: string;
  lines: number;
  /** It parsed only in part, or not at all within the limits. */
  partial: boolean;
  functions: FunctionFacts[];
  conditions: Condition[];
  literals: Literal[];
  clones: CloneFacts;
}

/** The working tree, read. Paths are relative to the root, with `/`. */
export interface Codebase {
  root: string;
  /** Every file that git tracks or would track. */
  files: Set<string>;
  /** The project's own code in the languages that are read: nothing vendored, generated or excluded. */
  sources: Map<string, SourceFile>;
  /** Own code that is no source because its lines are too long to be written by hand. */
  minified: string[];
  /** For each source in a language that is read in full, the files that it uses. */
  dependencies: Map<string, Dependency[]>;
  /** Asking about a few files costs less than asking about all. */
  deadCode(includes?: (path: string) => boolean): DeadCode[];
  /** As `decode` gives it. */
  text(path: string): string | undefined;
  /** The text files of any kind that have this identifier as a whole word. Never too few. */
  filesMentioning(word: string): string[];
}
