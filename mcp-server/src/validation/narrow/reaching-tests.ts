import type { Codebase } from '../../analysis/codebase.ts';
import { isTest } from '../../analysis/file-kinds.ts';
import { dependentsOf, holdsTests, reachable } from '../../analysis/graph/reach.ts';
import type { Narrowing } from './narrow.ts';

/** Its runner loads it for other tests, which do not import it. */
const SHARED_SET_UP: RegExp = /(^|\/)(conftest\.py|[^/]*set-?up[^/]*\.[cm]?[jt]sx?)$/i;

/**
 * The tests that import these files, directly or not. One that imports none of the product's code
 * counts too, since it may start the program or load what a build wrote.
 */
export function testsReaching(codebase: Codebase, paths: string[]): Narrowing['tests'] {
  const { dependencies } = codebase;
  const dependents = dependentsOf(codebase);
  const usersOf = (files: string[]): Set<string> => reachable(files, (file) => dependents.get(file) ?? []);
  const users = usersOf(paths);
  if ([...users].some((path) => SHARED_SET_UP.test(path))) return undefined;
  const tests = [...dependencies.keys()].filter((path) => holdsTests(codebase, path));
  if (!tests.some((path) => users.has(path))) return undefined;
  const importing = usersOf([...dependencies.keys()].filter((path) => !isTest(path)));
  const reaches = (path: string): boolean => users.has(path) || !importing.has(path);
  // A Rust file's doctests are tests too.
  const crates = [...users].filter((path) => path.endsWith('.rs') && !tests.includes(path));
  return {
    reaching: [...tests.filter(reaches), ...crates].sort(),
    others: tests.filter((path) => !reaches(path)).sort(),
  };
}
