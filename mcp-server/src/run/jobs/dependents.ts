import { isTest } from '../../analysis/file-kinds.ts';
import { survey } from '../../targets/survey.ts';
import type { Target } from '../../targets/target.ts';
import type { Caller } from '../caller.ts';
import { type Project, surveyContext } from '../project.ts';

/** Tests do not count: one test file often imports everything, and the gate runs it on each landing. */
export async function withDependents(caller: Caller, project: Project, targets: Target[]): Promise<Target[]> {
  const { dependencies } = await survey(project, surveyContext(caller, project));
  const importers = new Map<string, string[]>();
  for (const [file, imported] of dependencies)
    if (!isTest(file))
      for (const { path } of imported) importers.set(path, [...(importers.get(path) ?? []), file]);
  return targets.map((target) => ({
    ...target,
    dependents: target.files.flatMap((file) => importers.get(file) ?? []),
  }));
}
