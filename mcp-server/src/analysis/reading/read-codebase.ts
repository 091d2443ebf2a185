import { join } from 'node:path';
import { errorCode } from '../../system/errors.ts';
import { statOf } from '../../system/files.ts';
import { lazily } from '../../system/lazily.ts';
import type { Notify } from '../../system/stored.ts';
import { decode } from '../../system/text.ts';
import type { Codebase, SourceFile } from '../codebase.ts';
import type { Dependency } from '../modules/module-system.ts';
import { type Entry, loadCache, saveCache } from './cache.ts';
import { type Earlier, type Linking, linkModules } from './link.ts';
import { unpack } from './packing.ts';
import { bytesOf, type Reading, readContent } from './read-file.ts';
import { refresh, type WorkingTree } from './refresh.ts';
import { newScanMemory, type ScanMemory } from './scan-memory.ts';
import { indexWords } from './words.ts';

export interface ReadOptions extends WorkingTree {
  cacheFolder: string;
  memory?: ScanMemory;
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

/** The last linking, if nothing has changed since but the content of parsed sources. */
function earlierLinking(
  { linked }: ScanMemory,
  files: Set<string>,
  readings: Map<string, Reading>,
): Earlier | undefined {
  if (linked?.files.size !== files.size || linked.readings.size !== readings.size) return undefined;
  for (const path of files) if (!linked.files.has(path)) return undefined;
  const changed = new Set<string>();
  for (const [path, reading] of readings) {
    const old = linked.readings.get(path);
    if (old === reading) continue;
    if (old?.moduleFacts === undefined || reading.moduleFacts === undefined) return undefined;
    changed.add(path);
  }
  return { linking: linked.linking, changed };
}

function unpackOnce({ unpacked }: ScanMemory, entry: Entry): Reading {
  const known = unpacked.get(entry);
  if (known) return known;
  const reading = unpack(entry.packed);
  unpacked.set(entry, reading);
  return reading;
}

function assemble(options: ReadOptions, memory: ScanMemory, readings: [string, Reading][]): Codebase {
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
  const linked = lazily((): Linking => {
    const byPath = new Map(readings);
    const linking = linkModules(project, moduleFacts, earlierLinking(memory, files, byPath));
    memory.linked = { files, readings: byPath, linking };
    return linking;
  });
  const allDeadCode = lazily(() => linked().deadCode());
  return {
    ...project,
    root,
    minified: readings.filter(([, { minified }]) => minified).map(([path]) => path),
    get dependencies(): Map<string, Dependency[]> {
      return linked().dependencies;
    },
    deadCode: (includes) => (includes ? linked().deadCode(includes) : allDeadCode()),
  };
}

/** Parses only what the cache lacks. Imports are resolved, and words indexed, when first asked for. */
export async function readCodebase(options: ReadOptions): Promise<Codebase> {
  const { cacheFolder, signal, notify, instead = new Map(), isOwn, memory = newScanMemory() } = options;
  signal?.throwIfAborted();
  const cached = memory.entries ?? loadCache(cacheFolder);
  const entries = await refresh(options, cached);
  try {
    saveCache(cacheFolder, cached, entries);
    memory.entries = entries;
  } catch (error) {
    const reason = errorCode(error) ?? String(error);
    notify(
      `The scan's cache in ${cacheFolder} could not be written (${reason}), so the next scan will be no faster.`,
    );
  }
  const readings = [...entries]
    .filter(([path]) => !instead.has(path))
    .map(([path, entry]): [string, Reading] => [path, unpackOnce(memory, entry)]);
  for (const [path, bytes] of instead)
    if (bytes)
      readings.push([path, await readContent({ path, size: bytes.length, parse: isOwn(path) }, bytes)]);
  readings.sort(([a], [b]) => (a < b ? -1 : 1));
  return assemble(options, memory, readings);
}
