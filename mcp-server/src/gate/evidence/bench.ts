import type { Variables } from '../../system/environment.ts';

export interface TestRun {
  /** `failed` means that a test did. `broken` is anything else: a build, a linter, a limit. */
  result: 'passed' | 'failed' | 'broken';
  log: string;
}

/** A copy of the changed project, where code may be rewritten and run. Never the user's checkout. */
export interface Bench {
  /** Holds the new code, with the dependencies linked in. */
  folder: string;
  /** An empty folder outside the copy, removed with it. */
  scratch: string;
  logFolder: string;
  /** The validation command, which may name the interpreter. */
  command: string;
  /** What any process in the copy needs in its environment. */
  variables: Variables;
  signal?: AbortSignal;
  /** Writes these files, by path from the root, for the time of `work`. `undefined` removes one. */
  withFiles<T>(files: Map<string, string | undefined>, work: () => Promise<T>): Promise<T>;
  /** Runs the tests that reach the change, without the linter where that can be told apart. */
  runTests(variables?: Variables): Promise<TestRun>;
}
