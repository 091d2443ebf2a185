import { isTest } from '../../../../analysis/file-kinds.ts';
import { isTestFile } from '../../../product-code.ts';
import type { ChangedFile } from '../../../proposal.ts';
import { dialectOf } from '../dialects/dialects.ts';
import { type Case, type Check, type Facts, lineage } from '../reading/facts.ts';
import { readTests } from '../reading/read-tests.ts';
import { mayHoldRustTests } from '../reading/rust-tests.ts';
import { sourceOf, sourcesOf } from '../reading/syntax.ts';
import { type CodeChange, readCodeChange } from './code-change.ts';
import { measureBy } from './distance.ts';
import { type Fate, pairChecks } from './pairing.ts';

/** The changed tests, old against new, as a whole. */
export interface Comparison {
  before: Facts;
  after: Facts;
  code: CodeChange;
  fates: Fate[];
  gained: Check[];
  /** Test files too long or too deep to parse. */
  unread: ChangedFile[];
}

const DATA_FOLDER: RegExp = /(^|\/)(_*(fixtures?|snapshots?|goldens?)_*|test[-_]?data|expected)\//i;
const compared: WeakMap<ChangedFile[], Promise<Comparison | undefined>> = new WeakMap();

export function isTestData(path: string): boolean {
  return (
    (isTest(path) && DATA_FOLDER.test(path)) || /\.(snap|snapshot|golden|ambr)$|\.approved\.\w+$/.test(path)
  );
}

export function holdsTests(file: ChangedFile): boolean {
  const { path } = file;
  return dialectOf(path) !== undefined && !isTestData(path) && (isTestFile(file) || mayHoldRustTests(file));
}

function isInBenchmark(owner: Case): boolean {
  const outermost = lineage(owner).findLast(({ title }) => title);
  return owner.source.grammar === 'go' && Boolean(outermost?.title.startsWith('Benchmark'));
}

/** A helper that is gone, or whose callers were read, is judged through its callers. */
function standsAlone(owner: Case, after: Facts): boolean {
  if (isInBenchmark(owner)) return false;
  const { kind, title, called } = owner;
  return (
    kind !== 'helper' ||
    (!called && after.cases.some((each) => each.kind === 'helper' && each.title === title))
  );
}

async function compare(files: ChangedFile[]): Promise<Comparison | undefined> {
  const [tests, unread] = [[] as ChangedFile[], [] as ChangedFile[]];
  for (const file of files.filter(holdsTests)) {
    const lacksOld = file.oldBytes && !(await sourceOf(file, 'old'));
    const lacksNew = file.newBytes && !(await sourceOf(file, 'new'));
    (lacksOld || lacksNew ? unread : tests).push(file);
  }
  if (tests.length + unread.length === 0) return undefined;
  const [before, after] = [
    readTests(await sourcesOf(tests, 'old')),
    readTests(await sourcesOf(tests, 'new')),
  ];
  const code = await readCodeChange(files);
  const olds = before.checks.filter(({ owner }) => standsAlone(owner, after));
  return {
    before,
    after,
    code,
    unread,
    ...pairChecks(olds, after.checks, { code, measure: measureBy(code) }),
  };
}

/** `undefined`, at no cost, where no test changed. */
export function compareTests(files: ChangedFile[]): Promise<Comparison | undefined> {
  const comparison = compared.get(files) ?? compare(files);
  compared.set(files, comparison);
  return comparison;
}
