import type { TextEdit } from '../../system/text-edits.ts';
import type { ParsedFile } from '../parsing/parser.ts';

/** One file's use of another file of the project. */
export interface Dependency {
  path: string;
  line: number;
  /** Only `eager` ones, which load with the file, make an import cycle. `implicit` needs no import: the same package. */
  kind: 'eager' | 'lazy' | 'type' | 'implicit';
  /** The names that it takes, as the other file exports them. Absent when it may use any. */
  names?: string[];
}

export type DeadKind =
  | 'unused-import'
  | 'unused-function'
  | 'unused-export'
  | 'unused-file'
  | 'unused-dependency'
  | 'unreachable-code'
  | 'commented-out-code'
  | 'constant-condition';

export interface DeadCode {
  kind: DeadKind;
  file: string;
  line: number;
  endLine: number;
  name?: string;
  /** `high` means that removing it provably cannot change behaviour, or break the build. */
  confidence: 'high' | 'medium' | 'low';
  /** Why it looks dead and, below `high`, why that is not sure. A short clause. */
  reason: string;
  /** For `high`. Valid when those of all the file's `high` findings of this kind are applied together. */
  removal?: TextEdit[];
}

/** The project as one module system sees it. Paths are relative to the root, with `/`. */
export interface ProjectView<Facts> {
  /** Every file that git tracks or would track, parsed or not. */
  files: Set<string>;
  /** What `read` gave for each parsed file of this system's languages. */
  facts: Map<string, Facts>;
  /** Files that parsed only in part. No claim of dead code may rest on one. */
  partial: Set<string>;
  /** A file's text as `decode` gives it, for manifests and the odd closer look. */
  text(path: string): string | undefined;
  /** The text files of any kind that have this identifier as a whole word, in code, strings or prose. Never too few. */
  filesMentioning(word: string): string[];
}

export interface Linked<Facts = unknown> {
  /** Resolved as the language does it. Each parsed file has an entry. */
  dependencies: Map<string, Dependency[]>;
  /** Called only when dead code is asked for. It may leave out the files that `includes` does. */
  deadCode(includes?: (path: string) => boolean): DeadCode[];
  /** What `link` would give for a project with the same files and parsed sources, of which only `changed` differ. */
  relink?(project: ProjectView<Facts>, changed: Set<string>): Linked<Facts>;
}

/** Imports and dead code for one family of languages. */
export interface ModuleSystem<Facts = unknown> {
  /** Grammar names, such as `typescript`. */
  grammars: string[];
  /** Runs in a worker, once for each content, and is cached: it must be quick, and give small, plain JSON. */
  read(file: ParsedFile): Facts;
  /** Runs on every scan, so it must be quicker still. */
  link(project: ProjectView<Facts>): Linked<Facts>;
}
