import { type Dirent, readdirSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join, posix } from 'node:path';

export interface Where {
  cwd: string;
  /** In milliseconds since the epoch. */
  startedAt: number;
  /** Files that the suite wrote, relative to `cwd`. A folder ends in `/`. */
  written: string[];
}

const USUAL_PLACE: RegExp =
  /(?:^|\/)(?:(?:surefire-reports|failsafe-reports|test[-_]results|test[-_]reports|reports|junit)\/.*|(?:junit|pytest|report|test[-_]?results?|TEST-)[^/]*)\.xml$/;
const NEVER_ENTERED: RegExp = /^(?:\.git|\.ratchet|node_modules|\.?venv|\.tox|\.gradle|vendor|__pycache__)$/;
/** A build folder is large, and only these parts of it hold reports. */
const BUILD_FOLDER: RegExp = /(?:^|\/)(?:target|build)$/;
const IN_BUILD_FOLDER: RegExp = /reports|results|junit|nextest/;
const MAX_FOLDERS: number = 5000;

/** The XML files, relative to `cwd`, that this run wrote and that may be reports. */
export async function findReports({ cwd, startedAt, written }: Where): Promise<string[]> {
  const found = new Set(written.filter((path) => path.endsWith('.xml')));
  const writtenFolders = written.filter((path) => path.endsWith('/'));
  const folders = ['.'];
  for (const folder of folders) {
    const wasWritten = writtenFolders.some((each) => `${folder}/`.startsWith(each));
    for (const entry of entriesIn(join(cwd, folder))) {
      if (entry.isFile() && !entry.name.endsWith('.xml')) continue;
      const path = posix.join(folder, entry.name);
      if (entry.name.endsWith('.xml') && (wasWritten || USUAL_PLACE.test(path))) found.add(path);
      else if (folders.length < MAX_FOLDERS && mayHoldReports(folder, entry)) folders.push(path);
    }
  }
  const fresh: string[] = [];
  for (const path of [...found].sort()) {
    const stats = await stat(join(cwd, path)).catch(() => undefined);
    if (stats?.isFile() && stats.mtimeMs >= startedAt) fresh.push(path);
  }
  return fresh;
}

/** Not by promise: waiting for each of thousands of folders takes longer than reading it. */
function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function mayHoldReports(parent: string, entry: Dirent): boolean {
  // In a copy of the project, a build folder may be a link.
  if (entry.isSymbolicLink()) return BUILD_FOLDER.test(entry.name) && !BUILD_FOLDER.test(parent);
  if (!entry.isDirectory() || NEVER_ENTERED.test(entry.name)) return false;
  if (/(?:^|\/)src$/.test(parent) && /^(?:main|test)$/.test(entry.name)) return false;
  return !BUILD_FOLDER.test(parent) || IN_BUILD_FOLDER.test(entry.name);
}
