import { definedSettings, type Settings } from '../settings/schema.ts';
import { saveSettings } from '../settings/store.ts';
import type { Caller } from './caller.ts';
import { migrationsDir } from './migrations/home.ts';
import { type Overview, overview } from './overview.ts';
import { shareTaste } from './taste/share.ts';

export interface ConfigureRequest extends Settings {
  shared?: boolean;
  unset?: string[];
  force?: boolean;
  /** Give the team a taste file: the usual one, or at this path. */
  inRepoTaste?: boolean | string;
}

export interface Configured extends Pick<Overview, 'repo' | 'settings' | 'validation' | 'blockers'> {
  file: string;
  taste?: string;
}

/** Saves what is given and leaves the rest. A detected command is not saved, so that it follows the project. */
export async function configure(caller: Caller, request: ConfigureRequest): Promise<Configured> {
  const { shared, unset = [], force = false, inRepoTaste } = request;
  const tasteFile = typeof inRepoTaste === 'string' ? inRepoTaste : request.tasteFile;
  // It may be typed as an absolute path, and is stored from the root.
  const liveMigrationsDir = request.liveMigrationsDir && migrationsDir(caller.repo, request, caller.notify);
  const edit = {
    level: shared ? 'shared' : 'private',
    set: definedSettings({ ...request, tasteFile, liveMigrationsDir }),
    unset,
    replace: force,
  } as const;
  const file = saveSettings(caller.repo, edit, caller.notify);
  const taste = inRepoTaste ? await shareTaste(caller, tasteFile !== undefined) : undefined;
  const { repo, settings, validation, blockers } = await overview(caller);
  return { repo, file, taste, settings, validation, blockers };
}
