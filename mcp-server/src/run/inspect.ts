import type { Codebase } from '../analysis/codebase.ts';
import { mapOf, type ProjectMap } from '../analysis/graph/components.ts';
import type { ScanMode, ScanResult } from '../analysis/scan/finding.ts';
import { filesNamed } from '../targets/sources.ts';
import { scanWithTaste, survey } from '../targets/survey.ts';
import { findUnwanted } from '../targets/unwanted.ts';
import type { Caller } from './caller.ts';
import { type Project, readProject, rulesForReading, surveyContext } from './project.ts';

export interface Scope {
  paths?: string[];
  from?: string;
}

interface Inspection {
  project: Project;
  codebase: Codebase;
  includes: (path: string) => boolean;
}

/** Reads the whole project, since what lies outside `paths` decides what is dead or repeated inside. */
export async function inspect(caller: Caller, { paths = [], from }: Scope = {}): Promise<Inspection> {
  const project = await readProject(caller);
  const named = paths.map((typed) => filesNamed(project, typed, from));
  const included = new Set(named.flat());
  // A path that holds nothing but vendored or excluded files was meant to be read.
  const unwanted =
    named.length > 0 ? await findUnwanted(caller.repo, [...included], project.settings.exclude) : undefined;
  const chosen = new Set(named.filter((files) => files.every((file) => unwanted?.why(file))).flat());
  const codebase = await survey(project, surveyContext(caller, project), chosen);
  return { project, codebase, includes: (path) => paths.length === 0 || included.has(path) };
}

export async function scanProject(caller: Caller, request: Scope & { mode?: ScanMode }): Promise<ScanResult> {
  const { project, codebase, includes } = await inspect(caller, request);
  const context = { ...surveyContext(caller, project), rules: await rulesForReading(caller) };
  return scanWithTaste(codebase, request.mode ?? 'full', includes, context);
}

export async function mapProject(caller: Caller, scope: Scope): Promise<ProjectMap> {
  const { codebase, includes } = await inspect(caller, scope);
  return mapOf(codebase, includes);
}
