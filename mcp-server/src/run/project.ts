import { join } from 'node:path';
import { readStatus } from '../git/status.ts';
import { listTracked } from '../git/tracked.ts';
import { definedSettings, type Settings } from '../settings/schema.ts';
import { loadSettings } from '../settings/store.ts';
import { RatchetError } from '../system/errors.ts';
import { statOf } from '../system/files.ts';
import { type Inventory, takeInventory } from '../targets/inventory.ts';
import { type Resolution, resolveTargets } from '../targets/resolve.ts';
import type { SurveyContext } from '../targets/survey.ts';
import type { Targeting } from '../targets/target.ts';
import type { Rule } from '../taste/rules/rule.ts';
import type { Caller } from './caller.ts';
import { migrationsDir } from './migrations/home.ts';
import { judgingTaste } from './taste/judging.ts';

/** The checkout and its settings, as they are now. */
export interface Project extends Inventory {
  settings: Settings;
  migrationsDir?: string;
}

export async function readProject({ repo, notify }: Caller, overrides: Settings = {}): Promise<Project> {
  const settings = { ...loadSettings(repo, notify), ...definedSettings(overrides) };
  const [status, tracked] = await Promise.all([readStatus(repo), listTracked(repo)]);
  return {
    ...takeInventory(repo, status, tracked),
    settings,
    migrationsDir: migrationsDir(repo, settings, notify),
  };
}

/** Tracked files on disk whose changes `git status` would not show. */
export function unwatchedFiles({ repo, tracked }: Project): string[] {
  return [...tracked.values()]
    .filter(({ path, unwatched }) => unwatched && statOf(join(repo.root, path)))
    .map(({ path }) => path);
}

export function surveyContext(
  { notify, signal }: Caller,
  { settings, migrationsDir }: Project,
): SurveyContext {
  const exclude = migrationsDir ? [...(settings.exclude ?? []), `${migrationsDir}/**`] : settings.exclude;
  return { exclude, thresholds: settings.thresholds, notify, signal };
}

/** A taste that cannot be used stops a run, but no reading of the code. */
export async function rulesForReading(caller: Caller): Promise<Rule[]> {
  try {
    return (await judgingTaste(caller)).tasteRules ?? [];
  } catch (error) {
    if (!(error instanceof RatchetError)) throw error;
    caller.notify(`${error.message} Its rules are left out.`);
    return [];
  }
}

export async function targetsOf(
  caller: Caller,
  project: Project,
  targeting: Targeting,
  given?: Rule[],
): Promise<Resolution> {
  const rules = given ?? (await rulesForReading(caller));
  return resolveTargets(project, targeting, { ...surveyContext(caller, project), rules });
}
