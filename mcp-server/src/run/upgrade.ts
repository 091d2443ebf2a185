import { loadSettings, saveSettings, settingsPath } from '../settings/store.ts';
import { statOf } from '../system/files.ts';
import { listed } from '../system/wording.ts';
import type { Caller } from './caller.ts';
import { listMigrations } from './migrations/show.ts';
import { showTaste } from './taste/show.ts';

export interface Upgraded {
  /** The settings files that were checked, and are now in today's format. */
  files: string[];
  staleTaste?: string;
}

/** Checks what is stored, and writes the settings in today's format. A second call changes nothing. */
export async function upgrade(caller: Caller): Promise<Upgraded> {
  const { repo, notify } = caller;
  loadSettings(repo, notify);
  const files = (['shared', 'private'] as const)
    .filter((level) => statOf(settingsPath(repo, level)))
    .map((level) => saveSettings(repo, { level, set: {}, unset: [], replace: false }, notify));
  for (const { error } of listMigrations(caller)) if (error) notify(error);
  const { path, missingDimensions, problem } = await showTaste(repo, undefined, notify);
  if (problem) notify(problem);
  if (missingDimensions.length === 0) return { files };
  notify(
    `The taste in ${path} is stale: it was not asked about ${listed(missingDimensions)}. Run \`ratchet taste --upgrade\`.`,
  );
  return { files, staleTaste: path };
}
