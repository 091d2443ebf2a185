import type { Codebase, SourceFile } from '../../analysis/codebase.ts';
import { isTest, looksGenerated } from '../../analysis/file-kinds.ts';
import { languageOf } from '../../analysis/languages/languages.ts';
import { measure } from '../../analysis/metrics/measure.ts';
import { MAX_PARSED_LENGTH } from '../../analysis/parsing/limits.ts';
import { withTree } from '../../analysis/parsing/parser.ts';
import { unparsedSource } from '../../analysis/reading/read-source.ts';
import { complexityFindings } from '../../analysis/scan/complexity.ts';
import { blobsOf } from '../../git/batches.ts';
import { type Entry, isRegular } from '../../git/objects.ts';
import type { Figures } from '../../report/report.ts';
import type { Thresholds } from '../../settings/thresholds.ts';
import { decode } from '../../system/text.ts';
import { findUnwanted } from '../../targets/unwanted.ts';
import type { Caller } from '../caller.ts';
import type { RunOptions } from '../state.ts';

const START_LENGTH = 8192;
const NONE: Figures = { findings: 0, decisions: 0, lines: 0 };

export type Yardstick = Pick<RunOptions, 'exclude' | 'thresholds'>;

export function added(one: Figures, other: Figures, sign: 1 | -1 = 1): Figures {
  return {
    findings: one.findings + sign * other.findings,
    decisions: one.decisions + sign * other.decisions,
    lines: one.lines + sign * other.lines,
  };
}

/** As `ratchet scan` grades them. They depend on no other file. */
function countFindings(path: string, source: SourceFile, thresholds: Thresholds | undefined): number {
  const codebase: Codebase = {
    root: '',
    files: new Set([path]),
    sources: new Map([[path, source]]),
    minified: [],
    dependencies: new Map(),
    deadCode: () => [],
    text: () => undefined,
    filesMentioning: () => [path],
  };
  return complexityFindings({ codebase, thresholds, included: codebase.files, includes: () => true }).length;
}

async function figuresOf(path: string, text: string, thresholds: Thresholds | undefined): Promise<Figures> {
  const language = languageOf(path);
  if (!language || looksGenerated(path, text.slice(0, START_LENGTH))) return NONE;
  const lines = text.split('\n').filter((line) => line.trim() !== '').length;
  const measures = await withTree(language.grammar, path, text, ({ root }) => measure(root, language));
  const source = { ...unparsedSource(language.grammar, lines), ...measures };
  return {
    findings: countFindings(path, source, thresholds),
    decisions: source.functions.reduce((sum, { complexity }) => sum + complexity - 1, 0),
    lines,
  };
}

/** Measures the project's own code, tests left out, from git's blobs. Each is parsed once. */
export class Meter {
  private readonly known: Map<string, Figures> = new Map();
  private readonly ownPaths: Set<string> = new Set();

  constructor(
    private readonly caller: Caller,
    readonly yardstick: Yardstick,
  ) {}

  private counts(entry: Entry): boolean {
    return isRegular(entry) && this.ownPaths.has(entry.path);
  }

  async read(entries: Entry[]): Promise<void> {
    const { repo, signal } = this.caller;
    const code = [...new Set(entries.map(({ path }) => path))].filter(
      (path) => languageOf(path) && !isTest(path),
    );
    const unwanted = await findUnwanted(repo, code, this.yardstick.exclude);
    for (const path of code) if (!unwanted.why(path)) this.ownPaths.add(path);
    const unread = entries.filter((entry) => this.counts(entry) && !this.known.has(entry.id));
    const paths = new Map(unread.map(({ id, path }) => [id, path]));
    for await (const [id, bytes] of blobsOf(repo, [...paths.keys()], MAX_PARSED_LENGTH)) {
      signal?.throwIfAborted();
      this.known.set(id, await figuresOf(paths.get(id) ?? '', decode(bytes), this.yardstick.thresholds));
    }
  }

  /** Of entries that were read. */
  sum(entries: Entry[]): Figures {
    const counted = entries.filter((entry) => this.counts(entry));
    return counted.reduce((sum, { id }) => added(sum, this.known.get(id) ?? NONE), NONE);
  }
}
