import type { Codebase } from '../codebase.ts';
import { isTest } from '../file-kinds.ts';

export type Edges = Map<string, string[]>;

const reversed: WeakMap<Codebase['dependencies'], Edges> = new WeakMap();

/** For each file, the files that use it. Callers share it, and must not change it. */
export function dependentsOf({ dependencies }: Codebase): Edges {
  const known = reversed.get(dependencies);
  if (known) return known;
  const dependents: Edges = new Map();
  reversed.set(dependencies, dependents);
  for (const [file, used] of dependencies) {
    for (const { path } of used) {
      const users = dependents.get(path) ?? [];
      dependents.set(path, users);
      if (path !== file && users.at(-1) !== file) users.push(file);
    }
  }
  return dependents;
}

/** `start` and all that it leads to, nearest first. */
export function reachable(start: Iterable<string>, next: (file: string) => string[]): Set<string> {
  const found = new Set(start);
  for (const file of found) for (const other of next(file)) found.add(other);
  return found;
}

/** Rust keeps a file's unit tests inside it. */
export function holdsTests(codebase: Codebase, path: string): boolean {
  return isTest(path) || (path.endsWith('.rs') && /#\[(\w+::)?test\b/.test(codebase.text(path) ?? ''));
}

/** The files that tests import, directly or not. That a test loads a file does not show that it runs each line. */
export function reachedByTests(codebase: Codebase): Set<string> {
  const { dependencies } = codebase;
  const tests = [...dependencies.keys()].filter((path) => holdsTests(codebase, path));
  return reachable(tests, (file) => dependencies.get(file)?.map(({ path }) => path) ?? []);
}
