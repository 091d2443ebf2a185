import type { Codebase } from '../analysis/codebase.ts';
import { type ReadOptions, readCodebase } from '../analysis/reading/read-codebase.ts';
import { scanMemoryOf } from '../analysis/reading/scan-memory.ts';
import type { Finding, ScanMode, ScanResult } from '../analysis/scan/finding.ts';
import { scanCodebase } from '../analysis/scan/scan.ts';
import { checkoutStatePath } from '../git/repository.ts';
import type { Settings } from '../settings/schema.ts';
import type { Notify } from '../system/stored.ts';
import { tasteFindings } from '../taste/rules/findings.ts';
import type { Rule } from '../taste/rules/rule.ts';
import type { Inventory } from './inventory.ts';
import type { Focus } from './target.ts';
import { findUnwanted } from './unwanted.ts';

export interface SurveyContext extends Pick<Settings, 'exclude' | 'thresholds'> {
  notify: Notify;
  signal?: AbortSignal;
  instead?: ReadOptions['instead'];
  /** Of the taste. */
  rules?: Rule[];
}

/** Reads the working tree. `chosen` files are read even if they are vendored or excluded. */
export async function survey(
  inventory: Pick<Inventory, 'repo' | 'files'>,
  { exclude, notify, signal, instead }: SurveyContext,
  chosen: Set<string> = new Set(),
): Promise<Codebase> {
  const { repo } = inventory;
  const files = [...inventory.files];
  const unwanted = await findUnwanted(repo, files, exclude);
  const isOwn = (path: string): boolean => chosen.has(path) || !unwanted.why(path);
  const cacheFolder = checkoutStatePath(repo, 'scan');
  return readCodebase({
    root: repo.root,
    files,
    isOwn,
    cacheFolder,
    memory: scanMemoryOf(cacheFolder),
    signal,
    notify,
    instead,
  });
}

/** The scan, with the breaches of the taste's rules where the mode is not about one kind of finding. */
export async function scanWithTaste(
  codebase: Codebase,
  mode: ScanMode,
  includes: (path: string) => boolean,
  { thresholds, rules = [], notify }: SurveyContext,
): Promise<ScanResult> {
  const applied = mode === 'full' || mode === 'quick' ? rules : [];
  const files = applied.length > 0 ? [...codebase.sources.keys()].filter(includes) : [];
  const extra = await tasteFindings(codebase, applied, files, notify);
  return scanCodebase(codebase, { mode, thresholds, includes, extra });
}

/** Each file's findings, worst first. A clone or a cycle counts for every file that it is in. */
export async function findingsByFile(
  codebase: Codebase,
  files: string[],
  focus: Focus,
  context: SurveyContext,
): Promise<Map<string, Finding[]>> {
  const byFile = new Map(files.map((file): [string, Finding[]] => [file, []]));
  const mode = focus === 'removable' ? 'dead-code' : focus;
  const { findings } = await scanWithTaste(codebase, mode, (path) => byFile.has(path), context);
  for (const finding of findings) {
    if (focus === 'removable' && finding.confidence !== 'high') continue;
    for (const file of new Set([finding, ...(finding.related ?? [])].map((place) => place.file)))
      byFile.get(file)?.push(finding);
  }
  return byFile;
}
