import { MEGABYTE } from '../system/text.ts';
import { type Folder, git, gitBytes, gitFailure, nulSplit } from './command.ts';
import type { Entry } from './objects.ts';

// Reading many commits or blobs with few processes.

const COMMITS_PER_CALL = 100;
const BYTES_PER_CALL: number = 8 * MEGABYTE;
const LOG: string[] = ['log', '-z', '--no-show-signature', '--no-color'];

export interface CommitFacts {
  parent?: string;
  trailers: [key: string, value: string][];
}

function asInput(ids: string[]): { input: string } {
  return { input: `${ids.join('\n')}\n` };
}

async function logFacts(
  folder: Folder,
  args: string[],
  ids: string[] = [],
): Promise<Map<string, CommitFacts>> {
  const format = '--format=%H %P%n%(trailers:only,unfold)';
  const output = await git(
    folder,
    [...LOG, format, '--ignore-missing', '--stdin', ...args, '--'],
    asInput(ids),
  );
  return new Map(
    nulSplit(output).map((record) => {
      const [first = '', ...lines] = record.split('\n').filter((line) => line !== '');
      const [commit = '', parent] = first.trim().split(' ');
      const trailers = lines.map((line): [string, string] => {
        const colon = line.indexOf(':');
        return [line.slice(0, colon), line.slice(colon + 1).trim()];
      });
      return [commit, { parent, trailers }];
    }),
  );
}

/** Those that git no longer has are left out. */
export async function factsOfCommits(folder: Folder, commits: string[]): Promise<Map<string, CommitFacts>> {
  return commits.length > 0 ? logFacts(folder, ['--no-walk=unsorted'], commits) : new Map();
}

/** The commits of any branch, here or remote, that carry one of these trailers. */
export function onBranchesWithTrailer(folder: Folder, keys: string[]): Promise<Map<string, CommitFacts>> {
  return logFacts(folder, [...keys.map((key) => `--grep=^${key}: `), '--branches', '--remotes', 'HEAD']);
}

/** Each commit's patch, as lines. */
export async function* patchesOf(folder: Folder, commits: string[]): AsyncGenerator<[string, string[]]> {
  const flags = ['-r', '--patch', '--no-renames', '--no-ext-diff', '--no-textconv', '--stdin'];
  for (let from = 0; from < commits.length; from += COMMITS_PER_CALL) {
    const batch = commits.slice(from, from + COMMITS_PER_CALL);
    const output = await git(folder, ['-c', 'core.quotePath=false', 'diff-tree', ...flags], asInput(batch));
    const patches = new Map(batch.map((commit): [string, string[]] => [commit, []]));
    let open: string[] = [];
    for (const line of output.split('\n')) {
      const next = patches.get(line);
      if (next) open = next;
      else open.push(line);
    }
    yield* patches;
  }
}

/** But for those that a partial clone lacks, each of which git would fetch by itself. */
export async function entriesIn(folder: Folder, commit: string): Promise<Entry[]> {
  const [listing, lacking] = await Promise.all([
    git(folder, ['ls-tree', '-r', '-z', commit]),
    git(folder, ['rev-list', '--objects', '--no-walk', '--quiet', '--missing=print', commit, '--']),
  ]);
  const missing = new Set(lacking.split('\n'));
  return nulSplit(listing).flatMap((record) => {
    const tab = record.indexOf('\t');
    const [mode = '', , id = ''] = record.slice(0, tab).split(' ');
    return missing.has(`?${id}`) ? [] : { path: record.slice(tab + 1), mode, id };
  });
}

async function batchesOf(folder: Folder, ids: string[], largest: number): Promise<string[][]> {
  const batches: string[][] = [];
  let bytes = BYTES_PER_CALL;
  for (const line of (await git(folder, ['cat-file', '--batch-check'], asInput(ids))).split('\n')) {
    const [id = '', type, size] = line.split(' ');
    if (type !== 'blob' || Number(size) > largest) continue;
    if (bytes >= BYTES_PER_CALL) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)?.push(id);
    bytes += Number(size);
  }
  return batches;
}

/** Each blob of at most `largest` bytes, a few megabytes at a time. */
export async function* blobsOf(
  folder: Folder,
  ids: string[],
  largest: number,
): AsyncGenerator<[string, Buffer]> {
  if (ids.length === 0) return;
  for (const batch of await batchesOf(folder, ids, largest)) {
    yield* await readBlobs(folder, batch);
  }
}

/** By id, in one call. */
export async function readBlobs(folder: Folder, ids: string[]): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  if (ids.length === 0) return blobs;
  const args = ['cat-file', '--batch=%(objecttype) %(objectsize)'];
  const output = await gitBytes(folder, args, asInput(ids));
  let at = 0;
  for (const id of ids) {
    const start = output.indexOf('\n', at) + 1;
    const [type, size] = output.toString('latin1', at, start).split(' ');
    if (type !== 'blob') throw gitFailure(args, { stderr: `${id} is missing, or is no file.` });
    at = start + Number(size) + 1;
    blobs.set(id, output.subarray(start, at - 1));
  }
  return blobs;
}
