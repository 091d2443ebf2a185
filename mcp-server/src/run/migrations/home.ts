import type { Repository } from '../../git/repository.ts';
import type { Home } from '../../migrations/store.ts';
import { registeredProject } from '../../settings/predecessor.ts';
import { type Settings, settingsSchema } from '../../settings/schema.ts';
import { loadSettings } from '../../settings/store.ts';
import { RatchetError } from '../../system/errors.ts';
import { realPathOf, typedPath, within } from '../../system/files.ts';
import type { Notify } from '../../system/stored.ts';
import { oneLine } from '../../system/wording.ts';
import type { Caller } from '../caller.ts';
import type { Run } from '../run.ts';

/** The folder of migrations, from the root, if they are switched on here or in `continuous-refactoring`. */
export function migrationsDir(repo: Repository, settings: Settings, notify: Notify): string | undefined {
  const typed = settings.liveMigrationsDir ?? registeredProject(repo, notify)?.migrationsDir;
  if (!typed) return undefined;
  const named = typedPath(repo.root, typed);
  const real = named && realPathOf(`${repo.root}/${named}`);
  const dir = real ? within(repo.root, real) : named;
  if (settingsSchema.shape.liveMigrationsDir.unwrap().safeParse(dir).success) return dir;
  throw new RatchetError(
    'bad-settings',
    `The folder of migrations, ${oneLine(typed)}, is not inside the repository.`,
    'Name another with `ratchet init --live-migrations-dir DIR`.',
  );
}

function switchedOff(): RatchetError {
  return new RatchetError(
    'no-migrations-dir',
    'Migrations are not switched on here.',
    'Name their folder: `ratchet init --live-migrations-dir migrations`, or `liveMigrationsDir` of configure.',
  );
}

export function requireDir(dir: string | undefined): string {
  if (dir) return dir;
  throw switchedOff();
}

export function findHome({ repo, notify }: Caller): Home | undefined {
  const dir = migrationsDir(
    repo,
    loadSettings(repo, () => undefined),
    notify,
  );
  return dir ? { root: repo.root, dir } : undefined;
}

export function requireHome(caller: Caller): Home {
  return { root: caller.repo.root, dir: requireDir(findHome(caller)?.dir) };
}

export function homeOf({ repo, charter }: Run): Home {
  return { root: repo.root, dir: requireDir(charter.options.migrations?.dir) };
}
