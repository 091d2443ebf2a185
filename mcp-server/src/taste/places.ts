import { join, resolve } from 'node:path';
import type { Repository } from '../git/repository.ts';
import { predecessorFolder, registeredProject } from '../settings/predecessor.ts';
import { loadSettings, privateFolder } from '../settings/store.ts';
import { dataFolder } from '../system/folders.ts';
import type { Notify } from '../system/stored.ts';

export const SCOPES = ['team', 'project', 'global'] as const;
export type Scope = (typeof SCOPES)[number];

/** Where a taste may be. Ratchet writes `own`; `inherited` is a file of `continuous-refactoring`. */
export interface Place {
  scope: Scope;
  own: string;
  inherited?: string;
}

export function globalPlace(): Place {
  return {
    scope: 'global',
    own: join(dataFolder(), 'global', 'taste.md'),
    inherited: join(predecessorFolder(), 'global', 'taste.md'),
  };
}

/** The first that has a file wins. */
export function placesOf(repo: Repository, notify: Notify): Record<Scope, Place> {
  // Whoever loads the settings for their own sake reports what is odd in them.
  const { tasteFile = '.ratchet/taste.md' } = loadSettings(repo, () => undefined);
  const registered = registeredProject(repo, notify);
  return {
    team: {
      scope: 'team',
      own: resolve(repo.root, tasteFile.replaceAll('\\', '/')),
      inherited: resolve(repo.root, registered?.tasteFile ?? '.continuous-refactoring/taste.md'),
    },
    project: {
      scope: 'project',
      own: join(privateFolder(repo), 'taste.md'),
      inherited: registered && join(predecessorFolder(), 'projects', registered.uuid, 'taste.md'),
    },
    global: globalPlace(),
  };
}
