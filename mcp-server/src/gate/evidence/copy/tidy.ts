import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { git, nulJoined, nulSplit } from '../../../git/command.ts';
import { entriesOf, fingerprint, removeFolder } from '../../../system/files.ts';
import { isBuildFolder, isDependencyFolder, isToolOutput } from '../../../validation/leftovers.ts';

/** Builds keep these up to date themselves, and would be slow without them. */
const BUILT: RegExp = /(^|\/)(\.git|build|dist|\.gradle)$/;
const FOLDER = 'folder';

function listing(root: string, folder: string, found: Map<string, string>): Map<string, string> {
  for (const entry of entriesOf(join(root, folder))) {
    const path = posix.join(folder, entry.name);
    if (!entry.isDirectory()) found.set(path, fingerprint(join(root, path)));
    else if (
      !BUILT.test(path) &&
      !isToolOutput(path) &&
      !isBuildFolder(root, path) &&
      !isDependencyFolder(root, path)
    )
      listing(root, path, found.set(path, FOLDER));
  }
  return found;
}

/**
 * Undoes what `run` writes in a copy, so that no later run passes or fails for that.
 * `held` are the files that differ from the copy's index on purpose.
 */
export async function leavingNoTrace<T>(root: string, held: string[], run: () => Promise<T>): Promise<T> {
  const before = listing(root, '', new Map());
  const kept = held
    .filter((path) => before.has(path))
    .map((path) => ({ path, bytes: readFileSync(join(root, path)) }));
  const result = await run();
  const after = listing(root, '', new Map());
  for (const path of after.keys()) if (!before.has(path)) removeFolder(join(root, path));
  const written = new Set(
    [...before].flatMap(([path, mark]) => (mark === FOLDER || after.get(path) === mark ? [] : [path])),
  );
  if (written.size === 0) return result;
  const tracked = nulSplit(await git({ root }, ['ls-files', '-z'])).filter((path) => written.has(path));
  await git({ root }, ['checkout-index', '--force', '-z', '--stdin'], { input: nulJoined(tracked) });
  for (const { path, bytes } of kept.filter((each) => written.has(each.path))) {
    rmSync(join(root, path), { force: true });
    writeFileSync(join(root, path), bytes);
  }
  return result;
}
