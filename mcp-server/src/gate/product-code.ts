import type { Codebase } from '../analysis/codebase.ts';
import { hasTestName, isTest, testFolderOf } from '../analysis/file-kinds.ts';
import { dependentsOf, reachable } from '../analysis/graph/reach.ts';

/** A Rust module or a Java package of tests is imported like any other, so only these languages can tell. */
const TELLS: RegExp = /\.([cm]?[jt]sx?|py|go)$/;
/** These borrow from the tests without making them part of the product. */
const TOOLING: RegExp =
  /(^|\/)(bench\w*|perf|scripts?|tools?|tasks|examples?|demos?|docs?|stories|\.[^/]+)\/|(^|\/|\.)(config|conf|setup|bench\w*|stories)\.[^/]+$/i;

interface Project {
  files(): Promise<Set<string>>;
  codebase(): Promise<Codebase>;
}

/**
 * Whether a file is the product's, though its folder is named like tests, as a parser's `spec/` may be.
 * The folder must hold nothing that is named like a test, and the product must import the file.
 */
export async function isProductCode(project: Project, path: string): Promise<boolean> {
  const folder = testFolderOf(path);
  if (!folder || !TELLS.test(path) || hasTestName(path)) return false;
  for (const file of await project.files()) if (file.startsWith(folder) && hasTestName(file)) return false;
  const dependents = dependentsOf(await project.codebase());
  const users = reachable([path], (file) => (file.startsWith(folder) ? (dependents.get(file) ?? []) : []));
  return [...users].some((user) => !isTest(user) && !TOOLING.test(user));
}

/** A changed file that is a test, or a part of the tests. */
export function isTestFile({ path, isProduct }: { path: string; isProduct?: boolean }): boolean {
  return isTest(path) && !isProduct;
}
