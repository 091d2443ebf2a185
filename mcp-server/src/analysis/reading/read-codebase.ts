import { join } from 'node:path';
import { errorCode } from '../../system/errors.ts';
import { statOf } from '../../system/files.ts';
import { lazily } from '../../system/lazily.ts';
import type { Notify } from '../../system/stored.ts';
import { decode } from '../../system/text.ts';
import type { Codebase, SourceFile } from '../codebase.ts';
import type { Dependency } from '../modules/module-system.ts';
import { loadCache, saveCache } from './cache.ts';
import { linkModules } from './link.ts';
import { unpack } from './packing.ts';
import { bytesOf, type Reading, readContent } from './read-file.ts';
import { refresh, type WorkingTree } from './refresh.ts';
import { indexWords } from './words.ts';

export interface ReadOptions extends WorkingTree {
  cacheFolder: string;
  notify: Notify;
  /** Content to read in place of the working tree's; `undefined` for a file that is to count as absent. */
  instead?: Map<string, Buffer | undefined>;
}

/** Reads each file once, and follows no link, which might lead out of the project. */
function textReader({ root, instead = new Map() }: ReadOptions): Codebase['text'] {
  const texts = new Map([...instead].map(([path, bytes]) => [path, bytes && decode(bytes)]));
  return (path) => {
    if (texts.has(path)) return texts.get(path);
    const stats = statOf(join(root, path));
    const bytes = stats?.isFile() ? bytesOf(root, { path, size: stats.size, parse: true }) : undefined;
    texts.set(path, bytes && decode(bytes));
    return texts.get(path);
  };
}

function assemble(options: ReadOptions, readings: [string, Reading][]): Codebase {
  const { root, instead = new Map() } = options;
  const files = new Set([...options.files, ...instead.keys()]);
  for (const [path, bytes] of instead) if (!bytes) files.delete(path);
  const sources = new Map<string, SourceFile>();
  const moduleFacts = new Map<string, unknown>();
  for (const [path, reading] of readings) {
    if (reading.source) sources.set(path, reading.source);
    if (reading.moduleFacts !== undefined) moduleFacts.set(path, reading.moduleFacts);
  }
  const text = textReader(options);
  const mentions = lazily(() =>
    indexWords(
      readings.map(([path, { words }]) => [path, words]),
      text,
    ),
  );
  const project = { files, sources, text, filesMentioning: (word: string): string[] => mentions()(word) };
  const linked = lazily(() => linkModules(project, moduleFacts));
  return {
    ...project,
    root,
    minified: readings.filter(([, { minified }]) => minified).map(([path]) => path),
    get dependencies(): Map<string, Dependency[]> {
      return linked().dependencies;
    },
    deadCode: lazily(() => linked().deadCode()),
  };
}

/** Parses only what the cache lacks. Imports are resolved, and words indexed, when first asked for. */
export async function readCodebase(options: ReadOptions): Promise<Codebase> {
  const { cacheFolder, signal, notify, instead = new Map(), isOwn } = options;
  signal?.throwIfAborted();
  const cached = loadCache(cacheFolder);
  const entries = await refresh(options, cached);
  try {
    saveCache(cacheFolder, cached, entries);
  } catch (error) {
    const reason = errorCode(error) ?? String(error);
    notify(
      `The scan's cache in ${cacheFolder} could not be written (${reason}), so the next scan will be no faster.`,
    );
  }
  const readings = [...entries]
    .filter(([path]) => !instead.has(path))
    .map(([path, { packed }]): [string, Reading] => [path, unpack(packed)]);
  for (const [path, bytes] of instead)
    if (bytes)
      readings.push([path, await readContent({ path, size: bytes.length, parse: isOwn(path) }, bytes)]);
  readings.sort(([a], [b]) => (a < b ? -1 : 1));
  return assemble(options, readings);
}
