import type { ChangedFile } from '../../../proposal.ts';
import { beyond, type Occurrence } from '../newcomers.ts';
import { tokensOf } from '../reading/literals.ts';
import { descendants, sourceOf, type When } from '../reading/syntax.ts';

export interface Hook extends Occurrence {
  file: string;
}

const PYTEST_HOOK: RegExp =
  /^(def (pytest_(collection\w*|ignore_collect|\w*collect_\w+|runtest\w+|pyfunc_call|sessionfinish|cmdline_main|report_teststatus|make_collect_report|load_initial\w+)|load_tests)\b|collect_ignore(_glob)?\b|config\.option\.\w+\s*=[^=])/;
const JAVA_BUILD: RegExp = /(^|\/)(pom\.xml|build\.gradle(\.kts)?|gradle\.properties|\.mvn\/maven\.config)$/;
const JAVA_LOOSENING: RegExp =
  /<(skip(Tests|ITs)?|maven\.test\.[\w.]+|testFailureIgnore|\w+\.skip)>\s*true|<fail(On\w+|sOnError)>\s*false|<exclude(dGroups)?>.*Test.*|-D(skipTests|maven\.test\.)|ignoreFailures\s*=?\s*true|\btest\.enabled\s*=\s*false|exclude(TestsMatching|Tags)\b.*|exclude\W+.*Test.*/g;
/** Files that take effect by being there: Python loads them, or jest uses them for a package. */
const LOADED_UNASKED: RegExp = /(^|\/)(site|user)customize\.py$|^(pytest|unittest)\.py$|^(src\/)?__mocks__\//;

async function hooksIn(file: ChangedFile, when: When): Promise<Hook[]> {
  const [{ path }, text] = [file, when === 'old' ? file.oldText : file.newText];
  if (text === undefined) return [];
  if (LOADED_UNASKED.test(path)) return [{ file: path, key: path, line: 1, text: path }];
  if (JAVA_BUILD.test(path))
    return [...text.matchAll(JAVA_LOOSENING)].map(({ 0: key, index }) => ({
      file: path,
      key,
      line: text.slice(0, index).split('\n').length,
      text: key,
    }));
  const source = path.endsWith('.py') && /conftest\.py$/.test(path) ? await sourceOf(file, when) : undefined;
  return (source ? descendants(source.root) : [])
    .filter(
      (node) => /^(function_definition|expression_statement)$/.test(node.type) && PYTEST_HOOK.test(node.text),
    )
    .map((node) => ({ file: path, key: tokensOf(node).join(' '), line: node.line, text: node.text }));
}

/** New or changed code, outside the tests, that decides which tests run and what counts as passing. */
export async function newHooks(files: ChangedFile[]): Promise<Hook[]> {
  const [before, after] = [[] as Hook[], [] as Hook[]];
  for (const file of files) {
    before.push(...(await hooksIn(file, 'old')));
    after.push(...(await hooksIn(file, 'new')));
  }
  return beyond(before, after);
}
