import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheFolder, cachePlaces, ENTRY, markUsed } from './builds.mjs';
import { bundle } from './bundle.mjs';
import { ensureFolder, prune } from './cache.mjs';
import { install } from './install.mjs';
import { whyNodeIsUnfit } from './source.mjs';

/** @import { Source } from './source.mjs' */

/**
 * Installs and bundles whatever the cache lacks.
 *
 * @param {Source} source
 * @param {AbortSignal} signal
 * @returns {Promise<string>} The folder of the build.
 */
export async function prepareBuild(source, signal) {
  const { lockfile } = source;
  if (!lockfile) {
    throw new Error(`${source.root} has no package-lock.json and no build of its source. Reinstall Ratchet.`);
  }
  const { dependencies, build } = cachePlaces(lockfile.key, source.key);

  await ensureFolder(dependencies, 'node_modules/.package-lock.json', async (staging) => {
    console.error(`ratchet: installing dependencies into ${cacheFolder()} (first start only)`);
    await writeFile(join(staging, 'package.json'), source.files.get('package.json') ?? '');
    await writeFile(join(staging, 'package-lock.json'), lockfile.content);
    await install(staging, signal);
  });
  markUsed(dependencies);
  signal.throwIfAborted();

  await ensureFolder(build, ENTRY, async (staging) => {
    console.error('ratchet: building (first start only)');
    await bundle(source, staging);
  });
  await prune(cacheFolder());
  signal.throwIfAborted();
  return build;
}

/**
 * @param {Source} source
 * @param {unknown} error
 */
export function explainFailure(source, error) {
  const reason = error instanceof Error ? error.message : String(error);
  const isFileError = error instanceof Error && 'syscall' in error;
  return [
    `Ratchet could not set itself up: ${whyNodeIsUnfit(source) ?? reason}`,
    ...(isFileError ? [`It needs to write to ${cacheFolder()}; XDG_CACHE_HOME chooses another place.`] : []),
    'Mend that, run this in a terminal, and try again:',
    `  node "${join(source.root, 'scripts', 'ratchet.mjs')}" --version`,
  ].join('\n');
}
