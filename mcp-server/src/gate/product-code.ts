import type { Codebase } from '../analysis/codebase.ts';
import { hasTestName, isTest, testFolderOf } from '../analysis/file-kinds.ts';
import { dependentsOf, reachable } from '../analysis/graph/reach.ts';

/** A Rust module or a Java package of tests is imported like any other, so only these languages can tell. */
const TELLS: RegExp = /\.([cm]?[jt]sx?|py|go)$/;
/** These borrow from the tests without making them part of the product. */
const TOOLING: RegExp =
  /(^|\/)(bench\w*|perf|scripts?|tools?|tasks|examples?|demos?|docs?|stories|\.[^/]+)\/|(^|\/|\.)(config|conf|setup|bench\w*|stories)\.[^/]+$/i;

const RUNS_TESTS: RegExp = /(^|\/)([^/]*test[^/]*|gulpfile[^/]*|gruntfile[^/]*|noxfile\.py)$/i;
const USES_A_RUNNER: RegExp =
  /(from|require\(|import)\s*['"](node:test|tape?|mocha|vitest|ava|uvu|chai|@jest\/globals|testing)['"]|^\s*(import|from) (pytest|unittest)\b|^\s*(describe|it|test)\(\s*['"`]/m;

interface Project {
  files(): Promise<Set<string>>;
  codebase(): Promise<Codebase>;
}

/**
 * Whether a file is the product's, though its folder is named like tests, as a parser's `spec/` may be.
 * The folder must hold nothing that is named like a test or uses a test runner, and the product must import the file.
 */
export async function isProductCode(project: Project, path: string): Promise<boolean> {
  const folder = testFolderOf(path);
  if (!folder || !TELLS.test(path) || hasTestName(path)) return false;
  const beside = [...(await project.files())].filter((file) => file.startsWith(folder));
  if (beside.some(hasTestName)) return false;
  const codebase = await project.codebase();
  if (beside.some((file) => TELLS.test(file) && USES_A_RUNNER.test(codebase.text(file) ?? ''))) return false;
  const dependents = dependentsOf(codebase);
  const users = reachable([path], (file) => (file.startsWith(folder) ? (dependents.get(file) ?? []) : []));
  return [...users].some((user) => !isTest(user) && !TOOLING.test(user) && !RUNS_TESTS.test(user));
}

/** A changed file that is a test, or a part of the tests. */
export function isTestFile({ path, isProduct }: { path: string; isProduct?: boolean }): boolean {
  return isTest(path) && !isProduct;
}
