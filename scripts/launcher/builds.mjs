// Where builds are kept:
//
//   dist/                                                     in the npm package
//   <cache>/ratchet/launcher/<lockfile key>/node_modules/
//   <cache>/ratchet/launcher/<lockfile key>/builds/<source key>/
//
// A build lies below its dependencies, so that Node's own resolution finds their assets from it.
import { existsSync, readFileSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** @import { Source } from './source.mjs' */
/** @typedef {{ main(argv: string[]): Promise<void> }} Engine */

export const ENTRY = 'main.mjs';
export const STAMP = 'built-from.json';

export function cacheFolder() {
  const configured = process.env.XDG_CACHE_HOME;
  // The XDG specification says to ignore a relative path.
  const base = configured && isAbsolute(configured) ? configured : join(homedir(), '.cache');
  return join(base, 'ratchet', 'launcher');
}

/**
 * @param {string} lockfileKey
 * @param {string} sourceKey
 */
export function cachePlaces(lockfileKey, sourceKey) {
  // esbuild is a native program, and a home folder may be shared between machines.
  const dependencies = join(cacheFolder(), `${lockfileKey}-${process.platform}-${process.arch}`);
  return { dependencies, build: join(dependencies, 'builds', sourceKey) };
}

/**
 * @param {Source} source
 * @returns {string | undefined} The folder of a finished build of exactly this source.
 */
export function findBuild(source) {
  // A host may copy a clone's dist/ without the node_modules that it needs, so only a package uses it.
  return source.lockfile ? cachedBuild(source.lockfile.key, source.key) : shippedBuild(source);
}

/**
 * @param {string} build
 * @returns {Promise<Engine>}
 */
export function loadEngine(build) {
  return import(pathToFileURL(join(build, ENTRY)).href);
}

/**
 * Pruning goes by this date.
 *
 * @param {string} folder
 */
export function markUsed(folder) {
  try {
    utimesSync(folder, new Date(), new Date());
  } catch {
    // A sandbox may allow the cache to be read but not written.
  }
}

/** @param {Source} source */
function shippedBuild({ root, key }) {
  const dist = join(root, 'dist');
  try {
    const stamp = JSON.parse(readFileSync(join(dist, STAMP), 'utf8'));
    return stamp.source === key ? dist : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} lockfileKey
 * @param {string} sourceKey
 */
function cachedBuild(lockfileKey, sourceKey) {
  const { dependencies, build } = cachePlaces(lockfileKey, sourceKey);
  if (!existsSync(join(build, ENTRY))) return undefined;
  markUsed(dependencies);
  markUsed(build);
  return build;
}
