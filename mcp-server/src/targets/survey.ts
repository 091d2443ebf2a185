import type { Codebase } from '../analysis/codebase.ts';
import { type ReadOptions, readCodebase } from '../analysis/reading/read-codebase.ts';
import type { Finding } from '../analysis/scan/finding.ts';
import { scanCodebase } from '../analysis/scan/scan.ts';
import { checkoutStatePath } from '../git/repository.ts';
import type { Settings } from '../settings/schema.ts';
import type { Notify } from '../system/stored.ts';
import type { Inventory } from './inventory.ts';
import type { Focus } from './target.ts';
import { findUnwanted } from './unwanted.ts';

export interface SurveyContext extends Pick<Settings, 'exclude' | 'thresholds'> {
  notify: Notify;
  signal?: AbortSignal;
  instead?: ReadOptions['instead'];
}

/** Reads the working tree. `chosen` files are read even if they are vendored or excluded. */
export async function survey(
  inventory: Inventory,
  { exclude, notify, signal, instead }: SurveyContext,
  chosen: Set<string> = new Set(),
): Promise<Codebase> {
  const { repo } = inventory;
  const files = [...inventory.files];
  const unwanted = await findUnwanted(repo, files, exclude);
  const isOwn = (path: string): boolean => chosen.has(path) || !unwanted.why(path);
  return readCodebase({
    root: repo.root,
    files,
    isOwn,
    cacheFolder: checkoutStatePath(repo, 'scan'),
    signal,
    notify,
    instead,
  });
}

/** Each file's findings, worst first. A clone or a cycle counts for every file that it is in. */
export function findingsByFile(
  codebase: Codebase,
  files: string[],
  focus: Focus,
  thresholds: Settings['thresholds'],
): Map<string, Finding[]> {
  const byFile = new Map(files.map((file): [string, Finding[]] => [file, []]));
  const mode = focus === 'removable' ? 'dead-code' : focus;
  for (const finding of scanCodebase(codebase, { mode, thresholds, includes: (path) => byFile.has(path) })
    .findings) {
    if (focus === 'removable' && finding.confidence !== 'high') continue;
    for (const file of new Set([finding, ...(finding.related ?? [])].map((place) => place.file)))
      byFile.get(file)?.push(finding);
  }
  return byFile;
}
