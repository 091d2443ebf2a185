import { dirname, join } from 'node:path';
import { explain, RatchetError } from '../system/errors.ts';
import { entriesOf, realPathOf, statOf, within } from '../system/files.ts';
import { nearest } from '../system/nearest.ts';
import { MEGABYTE, readUserText } from '../system/text.ts';
import { oneLine } from '../system/wording.ts';
import { type Manifest, parseManifest } from './manifest.ts';
import { PHASE_FILE, type PhaseFile, parsePhaseFile } from './phase-file.ts';
import { newPlanning, type Planning, parsePlanning, STATE_FILE } from './planning.ts';

export const MANIFEST_FILE = 'manifest.json';

/** The folder of migrations. */
export interface Home {
  root: string;
  /** From the root, as are all paths here. */
  dir: string;
}

export interface Place {
  root: string;
  name: string;
  folder: string;
}

export interface Migration extends Place {
  manifest: Manifest;
}

export interface Broken extends Place {
  error: string;
}

export function placeOf({ root, dir }: Home, name: string): Place {
  return { root, name, folder: `${dir}/${name}` };
}

export function isInFolder({ folder }: Pick<Place, 'folder'>, path: string): boolean {
  return path.startsWith(`${folder}/`);
}

/** Whether `file` would lie outside the migration's folder, by its name or through a link. */
export function leavesFolder({ root, folder }: Place, file: string): boolean {
  const full = join(root, folder, file);
  const real = realPathOf(full) ?? realPathOf(dirname(full)) ?? full;
  return (
    /^([/\\]|[a-z]:)|(^|[/\\])\.\.([/\\]|$)|\0/i.test(file) || within(join(root, folder), real) === undefined
  );
}

export function readIn(place: Place, file: string): string | undefined {
  if (file.includes('\0') || leavesFolder(place, file)) return undefined;
  return readUserText(join(place.root, place.folder, file), MEGABYTE);
}

export function readMigration(place: Place): Migration | Broken {
  const file = `${place.folder}/${MANIFEST_FILE}`;
  try {
    const text = readIn(place, MANIFEST_FILE);
    return text === undefined
      ? { ...place, error: `${file} is missing.` }
      : { ...place, manifest: parseManifest(text, file) };
  } catch (error) {
    return { ...place, error: explain(error).message };
  }
}

export function isSound(each: Migration | Broken): each is Migration {
  return 'manifest' in each;
}

export function namesIn({ root, dir }: Home): string[] {
  return entriesOf(join(root, dir))
    .filter((entry) => entry.isDirectory() && !/^(\.|__)/.test(entry.name))
    .map(({ name }) => name)
    .sort();
}

export function readAll(home: Home): (Migration | Broken)[] {
  return namesIn(home).map((name) => readMigration(placeOf(home, name)));
}

/** By its name in any letter case, or by its folder's path. */
export function findPlace(home: Home, typed: string): Place {
  const names = namesIn(home);
  const wanted = typed.trim().split(/[/\\]/).findLast(Boolean) ?? '';
  const name = names.includes(wanted)
    ? wanted
    : names.find((each) => each.toLowerCase() === wanted.toLowerCase());
  if (name) return placeOf(home, name);
  throw new RatchetError(
    'no-migration',
    `No migration in ${home.dir} is called ${oneLine(typed)}.`,
    names.length > 0
      ? `The nearest is ${nearest(wanted, names)}; \`ratchet migration list\` shows all.`
      : 'There is none yet.',
  );
}

export function requireMigration(home: Home, typed: string): Migration {
  const found = readMigration(findPlace(home, typed));
  if (isSound(found)) return found;
  throw new RatchetError('bad-migration', found.error, 'Mend the manifest; it was not changed.');
}

export function readPhaseFile(place: Place, file: string): PhaseFile | undefined {
  const text = readIn(place, file);
  return text === undefined ? undefined : parsePhaseFile(text);
}

export interface PhaseName {
  file: string;
  number: number;
  name: string;
}

/** The phase files that lie in the folder, in order. */
export function phaseNames({ root, folder }: Place): PhaseName[] {
  return entriesOf(join(root, folder))
    .flatMap(({ name: file }) => {
      const [, number, name] = PHASE_FILE.exec(file) ?? [];
      return name ? [{ file, number: Number(number), name }] : [];
    })
    .sort((a, b) => a.number - b.number);
}

export function approachesIn({ root, folder }: Place): string[] {
  return entriesOf(join(root, folder, 'approaches'))
    .map(({ name }) => `approaches/${name}`)
    .filter((file) => /\.md$/i.test(file) && (statOf(join(root, folder, file))?.size ?? 0) > 0)
    .sort();
}

/** A plan with no record of its stages stands where its files show. */
export function readPlanning(migration: Migration): Planning {
  const text = readIn(migration, STATE_FILE);
  if (text !== undefined) return parsePlanning(text, `${migration.folder}/${STATE_FILE}`);
  const early = approachesIn(migration).length > 0 ? 'pick-best' : 'approaches';
  return newPlanning(
    migration.name,
    migration.manifest.createdAt,
    phaseNames(migration).length > 0 ? 'review' : early,
  );
}
