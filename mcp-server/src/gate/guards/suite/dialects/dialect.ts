import type { Case, Mark } from '../reading/facts.ts';
import type { Source, Syntax } from '../reading/syntax.ts';

export interface Marking {
  kind: Mark;
  node: Syntax;
  conditional?: boolean;
}

/** A node that defines a test, a group of tests, or what runs before each. */
export interface Definition {
  kind: 'test' | 'suite' | 'hook';
  title: string;
  /** A function, a block, or an expression that names a function. */
  body?: Syntax;
  marks: Marking[];
  /** The rows that it is run with. */
  tables: Syntax[];
  /** An error that it must end with. */
  expected?: Syntax[];
  /** Whether a later definition with its title takes its place. */
  replaceable?: boolean;
}

export interface Import {
  local: string;
  module: string;
  /** Absent where the module itself is bound. */
  name?: string;
}

/** How one language's test frameworks are written. */
export interface Dialect {
  define(node: Syntax, within: Case): Definition | undefined;
  /** `undefined` where the node is no import. */
  imports(node: Syntax, path: string): Import[] | undefined;
  /** What keeps a whole file from running. */
  fileMarks?(source: Source): Marking[];
  /** Whether the runner looks at a file of this name, by its defaults. */
  testFile: RegExp;
}
