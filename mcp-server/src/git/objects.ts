import { type Folder, git, gitBytes, gitOnPaths, nulSplit, tryGit } from './command.ts';

export const MODE = {
  absent: '000000',
  file: '100644',
  executable: '100755',
  link: '120000',
  submodule: '160000',
} as const;

/** A path's content in a tree or an index. */
export interface Entry {
  path: string;
  mode: string;
  id: string;
}

export interface FileChange {
  path: string;
  before: Entry;
  after: Entry;
}

export interface Diffstat {
  files: number;
  insertions: number;
  deletions: number;
}

export function isRegular({ mode }: Entry): boolean {
  return mode === MODE.file || mode === MODE.executable;
}

export function sameEntry(one: Entry, other: Entry): boolean {
  return one.mode === other.mode && one.id === other.id;
}

/** `anyId` gives the length of this repository's ids. */
export function absentEntry(path: string, anyId: string): Entry {
  return { path, mode: MODE.absent, id: '0'.repeat(anyId.length) };
}

export async function resolveCommit(folder: Folder, name: string): Promise<string | undefined> {
  const found = await tryGit(folder, [
    'rev-parse',
    '--verify',
    '--quiet',
    '--end-of-options',
    `${name}^{commit}`,
  ]);
  return found.exitCode === 0 ? found.stdout.toString().trim() : undefined;
}

export function treeOf(folder: Folder, commit: string): Promise<string> {
  return git(folder, ['rev-parse', `${commit}^{tree}`]);
}

export function readBlob(folder: Folder, id: string): Promise<Buffer> {
  return gitBytes(folder, ['cat-file', 'blob', id]);
}

export function writeBlob(folder: Folder, bytes: Uint8Array): Promise<string> {
  return git(folder, ['hash-object', '-w', '--no-filters', '--stdin'], { input: bytes });
}

/** The blob as a checkout would write it: filters and line endings applied. */
export function readAsCheckedOut(folder: Folder, entry: Entry): Promise<Buffer> {
  if (!isRegular(entry)) return readBlob(folder, entry.id);
  return gitBytes(folder, ['cat-file', '--filters', `--path=${entry.path}`, entry.id]);
}

/** One entry for each path, absent where the commit has no such file. */
export async function entriesAt(folder: Folder, commit: string, paths: string[]): Promise<Entry[]> {
  const found = new Map<string, Entry>();
  for (const record of nulSplit(await gitOnPaths(folder, ['ls-tree', '-r', '-z', commit], paths))) {
    const tab = record.indexOf('\t');
    const [mode = '', , id = ''] = record.slice(0, tab).split(' ');
    found.set(record.slice(tab + 1), { path: record.slice(tab + 1), mode, id });
  }
  return paths.map((path) => found.get(path) ?? absentEntry(path, commit));
}

export async function pathsIn(folder: Folder, tree: string): Promise<string[]> {
  return nulSplit(await git(folder, ['ls-tree', '-r', '-z', '--name-only', tree]));
}

const DIFF_TREE: string[] = ['diff-tree', '-r', '--no-renames', '--no-ext-diff', '--no-textconv'];
const LISTING: string[] = ['-z', '--raw', '--numstat'];

export interface Difference {
  changes: FileChange[];
  diffstat: Diffstat;
}

function changeIn(record: string, path: string): FileChange {
  const [oldMode = '', newMode = '', oldId = '', newId = ''] = record.slice(1).split(' ');
  return { path, before: { path, mode: oldMode, id: oldId }, after: { path, mode: newMode, id: newId } };
}

/** What each commit changed, in one call. */
export async function changesOfEach(folder: Folder, commits: string[]): Promise<Map<string, FileChange[]>> {
  const input = `${commits.join('\n')}\n`;
  const records = nulSplit(await git(folder, [...DIFF_TREE, '-z', '--raw', '--stdin'], { input }));
  const byCommit = new Map<string, FileChange[]>();
  let changes: FileChange[] = [];
  for (let at = 0; at < records.length; at++) {
    const record = records[at] ?? '';
    if (record.startsWith(':')) changes.push(changeIn(record, records[++at] ?? ''));
    else {
      changes = [];
      byCommit.set(record, changes);
    }
  }
  return byCommit;
}

function differenceIn(listing: string): Difference {
  const records = nulSplit(listing);
  const changes: FileChange[] = [];
  let at = 0;
  for (; records[at]?.startsWith(':'); at += 2)
    changes.push(changeIn(records[at] ?? '', records[at + 1] ?? ''));
  const column = (index: number): number =>
    records.slice(at).reduce((sum, record) => sum + (Number(record.split('\t')[index]) || 0), 0);
  return { changes, diffstat: { files: changes.length, insertions: column(0), deletions: column(1) } };
}

export async function compareTrees(folder: Folder, from: string, to: string): Promise<Difference> {
  return differenceIn(await git(folder, [...DIFF_TREE, ...LISTING, from, to]));
}

/** What `compareTrees` and `patchBetween` give, from one call. */
export async function compareWithPatch(
  folder: Folder,
  from: string,
  to: string,
): Promise<Difference & { patch: Buffer }> {
  const output = await patchBetween(folder, from, to, LISTING);
  // No record of the listing is empty, and one more NUL ends it.
  const end = Math.max(0, output.indexOf('\0\0'));
  return { ...differenceIn(output.toString('utf8', 0, end)), patch: output.subarray(end + 2) };
}

export function patchBetween(
  folder: Folder,
  from: string,
  to: string,
  flags: string[] = [],
): Promise<Buffer> {
  return gitBytes(folder, ['-c', 'core.quotePath=false', ...DIFF_TREE, '--patch', ...flags, from, to]);
}
