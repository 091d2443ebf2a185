import { isTest } from '../analysis/file-kinds.ts';
import { reachedByTests } from '../analysis/graph/reach.ts';
import { languageOf } from '../analysis/languages/languages.ts';
import { count, listed } from '../system/wording.ts';
import { survey } from '../targets/survey.ts';
import type { Target } from '../targets/target.ts';
import type { Caller } from './caller.ts';
import { type Project, surveyContext } from './project.ts';

/** Of the targets' files, how many the tests import. That is the most that they can run. */
export interface TestReach {
  files: number;
  reached: number;
  unreached: string[];
  /** In a language whose imports are not read. */
  unknown: number;
  message: string;
}

export async function testReachOf(
  caller: Caller,
  project: Project,
  targets: Target[],
): Promise<TestReach | undefined> {
  const files = [...new Set(targets.flatMap((target) => target.files))].filter((path) => !isTest(path));
  if (files.length === 0) return undefined;
  const codebase = files.some(languageOf) ? await survey(project, surveyContext(caller, project)) : undefined;
  const known = files.filter((path) => codebase?.dependencies.has(path));
  const byTests = codebase && reachedByTests(codebase);
  const unreached = known.filter((path) => !byTests?.has(path));
  const [reached, unknown] = [known.length - unreached.length, files.length - known.length];
  const message = [
    `The tests reach ${reached} of ${count(files.length, 'target file')}.`,
    unreached.length > 0 &&
      `No test imports ${listed(unreached, 5)}, so a change there may need tests first, or a person.`,
    unknown > 0 && `For ${count(unknown, 'file')} it cannot be told.`,
  ];
  return { files: files.length, reached, unreached, unknown, message: message.filter(Boolean).join(' ') };
}
