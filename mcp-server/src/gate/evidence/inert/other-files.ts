import { posix } from 'node:path';
import { couldSwayValidation, isSource, isTest } from '../../../analysis/file-kinds.ts';
import { dependentsOf, reachable } from '../../../analysis/graph/reach.ts';
import type { Proposal } from '../../proposal.ts';

const FOR_READERS: RegExp =
  /(^|\/)(readme|licen[cs]e|changelog|changes|history|contributing|authors|notes?|todo)(\.\w+)?$/i;
const SHIPPED_FOLDER: RegExp =
  /(^|\/)(templates?|assets|static|public|resources|prompts|data|locales?|content|pages)\//i;
const SURELY_A_TEST: RegExp =
  /[._](test|spec)\.\w+$|(^|\/)(conftest\.py|src\/test\/|__tests__\/)|(^|\/)tests?\/(.*\/)?test_[^/]*\.py$/;

/** A document that no code names, outside the folders that programs load files from. */
export async function isOnlyRead(proposal: Proposal, path: string): Promise<boolean> {
  if (couldSwayValidation(path) || isSource(path)) return false;
  if (FOR_READERS.test(path)) return true;
  if (SHIPPED_FOLDER.test(path)) return false;
  const codebase = await proposal.after.codebase();
  const name = posix.basename(path);
  const loads = (line: string): boolean => line.includes(name) && !/^\s*(\/\/(?!go:)|#|\/?\*)/.test(line);
  return !codebase
    .filesMentioning(/\w+/.exec(name)?.[0] ?? name)
    .some((file) => isSource(file) && !isTest(file) && codebase.text(file)?.split('\n').some(loads));
}

/** A test, or what only tests use. A folder named `spec` or `fixtures` can also hold the product's code. */
export async function isOnlyForTests(proposal: Proposal, path: string): Promise<boolean> {
  if (!isTest(path)) return false;
  if (SURELY_A_TEST.test(path)) return true;
  const isRemoved = proposal.files.some((file) => file.path === path && !file.newBytes);
  const codebase = await (isRemoved ? proposal.before : proposal.after).codebase();
  const dependents = dependentsOf(codebase);
  const isModuleOfTests = (user: string): boolean =>
    user.endsWith('.rs') && /(^|\/)tests?(\.rs$|\/)/.test(path);
  const users = reachable([path], (file) =>
    (dependents.get(file) ?? []).filter((user) => !isModuleOfTests(user)),
  );
  return [...users].every(isTest);
}
