import { dirname, join } from 'node:path';
import * as z from 'zod';
import type { Repository } from '../git/repository.ts';
import { realPathOf } from '../system/files.ts';
import { dataFolder } from '../system/folders.ts';
import { parseOrUndefined } from '../system/json.ts';
import type { Notify } from '../system/stored.ts';
import { readText } from '../system/text.ts';
import { mainCheckout } from './store.ts';

// What `continuous-refactoring` stored. It serves where Ratchet has nothing of its own, and is never written.

const entrySchema = z.object({
  path: z.string(),
  live_migrations_dir: z.string().nullish(),
  repo_taste_path: z.string().nullish(),
});
const registrySchema = z.object({ projects: z.record(z.string(), z.unknown()).default({}) });

export interface Registered {
  uuid: string;
  migrationsDir?: string;
  tasteFile?: string;
}

export function predecessorFolder(): string {
  return join(dirname(dataFolder()), 'continuous-refactoring');
}

export function registeredProject(repo: Repository, notify: Notify): Registered | undefined {
  const file = join(predecessorFolder(), 'manifest.json');
  const text = readText(file);
  if (text === undefined) return undefined;
  const registry = registrySchema.safeParse(parseOrUndefined(text)).data;
  if (!registry)
    notify(`${file} cannot be read, so this project's taste and migrations are not looked up there.`);
  for (const root of [repo.root, mainCheckout(repo)]) {
    for (const [uuid, value] of Object.entries(registry?.projects ?? {})) {
      const entry = entrySchema.safeParse(value).data;
      if (!entry || realPathOf(entry.path) !== root) continue;
      return {
        uuid,
        migrationsDir: entry.live_migrations_dir ?? undefined,
        tasteFile: entry.repo_taste_path ?? undefined,
      };
    }
  }
  return undefined;
}
