import { join } from 'node:path';
import { fingerprint } from '../system/files.ts';
import { git, nulSplit, PATHS_PER_CALL } from './command.ts';
import type { Entry } from './objects.ts';
import { type RefMarks, readRefMarks } from './ref-marks.ts';
import type { Repository } from './repository.ts';

export interface Change {
  path: string;
  untracked: boolean;
  /** A submodule, or another repository inside this one. */
  nested: boolean;
  /** What the index holds, where that is not what HEAD holds. */
  staged?: Entry;
  fingerprint: string;
}

export interface Status extends RefMarks {
  /** Absent before the first commit. */
  head?: string;
  /** Absent when HEAD is detached. */
  branch?: string;
  /** Taken first, so that any later write to the index shows. */
  indexMark: string;
  changes: Change[];
  /** A folder that is ignored whole is listed once, with a final slash. */
  ignored: string[];
}

function toChange(repo: Repository, record: string): Change {
  const fields = record.split(' ');
  const [kind, letters = '', submodule = '', , mode = '', , , id = ''] = fields;
  const named = fields.slice(kind === '?' ? 1 : kind === 'u' ? 10 : 8).join(' ');
  const path = named.replace(/\/$/, '');
  return {
    path,
    untracked: kind === '?',
    nested: kind === '?' ? named !== path : submodule.startsWith('S'),
    staged: kind === '1' && !letters.startsWith('.') ? { path, mode, id } : undefined,
    fingerprint: fingerprint(join(repo.root, path)),
  };
}

function indexMarkOf(repo: Repository): string {
  return fingerprint(join(repo.gitDir, 'index'));
}

/** Every option is spelled out, so that no setting of the user's changes the answer. */
async function statusOf(repo: Repository, paths: string[]): Promise<Status> {
  const indexMark = indexMarkOf(repo);
  const records = nulSplit(
    await git(repo, [
      ...(paths.length > 0 ? ['--literal-pathspecs'] : []),
      'status',
      '--porcelain=v2',
      '-z',
      '--branch',
      '--no-ahead-behind',
      '--no-renames',
      '--untracked-files=all',
      '--ignored=matching',
      '--ignore-submodules=untracked',
      '--',
      ...paths,
    ]),
  );
  const header = (name: string, none: string): string | undefined => {
    const value = records.find((record) => record.startsWith(`# ${name} `))?.slice(name.length + 3);
    return value === none ? undefined : value;
  };
  const changes = new Map<string, Change>();
  for (const record of records.filter((each) => /^[1u?] /.test(each))) {
    // After `git rm --cached` a path is listed twice; the first record says more.
    const change = toChange(repo, record);
    if (!changes.has(change.path)) changes.set(change.path, change);
  }
  const { underWay, stashMark } = await readRefMarks(repo);
  const conflicted = records.some((record) => record.startsWith('u '));
  return {
    head: header('branch.oid', '(initial)'),
    branch: header('branch.head', '(detached)'),
    underWay: underWay ?? (conflicted ? 'conflict resolution' : undefined),
    stashMark,
    indexMark,
    changes: [...changes.values()],
    ignored: records.filter((record) => record.startsWith('! ')).map((record) => record.slice(2)),
  };
}

export function readStatus(repo: Repository): Promise<Status> {
  return statusOf(repo, []);
}

/**
 * A status whose changes may be those of `paths` alone, which spares a walk of the whole checkout.
 * It is a whole one if the index was written since `earlier`, since a conflict may then lie anywhere.
 */
export async function readStatusFor(repo: Repository, paths: string[], earlier: Status): Promise<Status> {
  const isNarrow =
    paths.length <= PATHS_PER_CALL && !earlier.underWay && indexMarkOf(repo) === earlier.indexMark;
  return statusOf(repo, isNarrow ? paths : []);
}

export function isIgnored(status: Pick<Status, 'ignored'>, path: string): boolean {
  return status.ignored.some((entry) =>
    entry.endsWith('/') ? `${path}/`.startsWith(entry) : entry === path,
  );
}

/** The paths that were written between two readings. */
export function writtenBetween(before: Status, after: Status): string[] {
  const marks = ({ changes }: Status): Map<string, string> =>
    new Map(changes.map((change) => [change.path, change.fingerprint]));
  const [earlier, later] = [marks(before), marks(after)];
  return [...new Set([...earlier.keys(), ...later.keys()])].filter(
    (path) => earlier.get(path) !== later.get(path),
  );
}
