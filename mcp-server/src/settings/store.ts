import { copyFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { applyEdits, modify, parse } from 'jsonc-parser';
import type { Repository } from '../git/repository.ts';
import { RatchetError } from '../system/errors.ts';
import { dataFolder, folderNameFor } from '../system/folders.ts';
import { describeIssues, parseUserObject, plainKey, withKnownKeys } from '../system/json.ts';
import { type Notify, refuseNewer, writeAtomically } from '../system/stored.ts';
import { MEGABYTE, readText, readUserText } from '../system/text.ts';
import { SETTING_NAMES, type Settings, settingsSchema } from './schema.ts';

const FORMAT_VERSION = 1;

export type SettingsLevel = 'shared' | 'private';

export function mainCheckout({ commonDir }: Repository): string {
  return basename(commonDir) === '.git' ? dirname(commonDir) : commonDir;
}

/** Named for the main checkout, so that its linked worktrees have the same settings and taste. */
export function privateFolder(repo: Repository): string {
  return join(dataFolder(), 'projects', folderNameFor(mainCheckout(repo)));
}

export function settingsPath(repo: Repository, level: SettingsLevel): string {
  return join(level === 'shared' ? join(repo.root, '.ratchet') : privateFolder(repo), 'config.json');
}

function readSource(path: string): string {
  return readUserText(path, MEGABYTE)?.trimEnd() || '{}';
}

function parseSettings(text: string, path: string, notify: Notify): Settings {
  const warn = (problem: string): void => notify(`In ${path}, ${problem}`);
  const object = withKnownKeys(parseUserObject(text, path), [...SETTING_NAMES, 'version'], warn);
  refuseNewer(path, object, FORMAT_VERSION);
  if (typeof object.with === 'string') object.with = object.with.trim().toLowerCase();
  const parsed = settingsSchema.safeParse(object);
  if (parsed.success) return parsed.data;
  const key = plainKey(String(parsed.error.issues[0]?.path[0]));
  const line = text.split('\n').findIndex((each) => plainKey(each).includes(`"${key}":`)) + 1;
  throw new RatchetError(
    'bad-settings',
    `${path}:${line || 1}: ${describeIssues(parsed.error)}.`,
    'Mend that setting; the file was not changed.',
  );
}

/** The team's settings, each overruled by a private one of the same name. */
export function loadSettings(repo: Repository, notify: Notify): Settings {
  const [shared, own] = (['shared', 'private'] as const).map((level) => {
    const path = settingsPath(repo, level);
    return parseSettings(readSource(path), path, notify);
  });
  return { ...shared, ...own };
}

export interface SettingsEdit {
  level: SettingsLevel;
  set: Settings;
  unset: string[];
  /** Start from an empty file. The old one is kept beside it. */
  replace: boolean;
}

function setAsideForReplacing(path: string, notify: Notify): void {
  const old = readText(path, MEGABYTE);
  if (old === undefined) return;
  refuseNewer(path, parse(old), FORMAT_VERSION);
  const backup = `${path}.${Date.now()}.bak`;
  copyFileSync(path, backup);
  notify(`The settings that were replaced are in ${backup}.`);
}

/** Changes only the named settings: comments and keys of later releases stay. Gives the file's path. */
export function saveSettings(repo: Repository, edit: SettingsEdit, notify: Notify): string {
  const path = settingsPath(repo, edit.level);
  if (edit.replace) setAsideForReplacing(path, notify);
  let text = edit.replace ? '{}' : readSource(path);
  const existing = parseUserObject(text, path);
  refuseNewer(path, existing, FORMAT_VERSION);
  const changes = [
    ['version', FORMAT_VERSION] as const,
    ...edit.unset.map((name) => [name, undefined] as const),
    ...Object.entries(edit.set),
  ];
  for (const [name, value] of changes) {
    const key = Object.keys(existing).find((each) => plainKey(each) === plainKey(name)) ?? name;
    text = applyEdits(
      text,
      modify(text, [key], value, { formattingOptions: { insertSpaces: true, tabSize: 2 } }),
    );
  }
  parseSettings(text, path, () => undefined);
  writeAtomically(path, `${text}\n`);
  return path;
}
