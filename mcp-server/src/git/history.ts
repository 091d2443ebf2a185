import { type SimpleGit, simpleGit } from 'simple-git';
import { RatchetError } from '../system/errors.ts';
import { type Folder, nulSplit, tryGit } from './command.ts';

const CHURN_COMMITS = 300;
const SWEEPING_FILES = 30;

export interface CommitLine {
  commit: string;
  subject: string;
}

function client({ root }: Folder): SimpleGit {
  return simpleGit({
    baseDir: root,
    // By itself simple-git takes a silent failure for a success.
    errors: (error, { exitCode, stdErr }) =>
      exitCode === 0
        ? error
        : Buffer.from(`git exited with code ${exitCode}: ${Buffer.concat(stdErr).toString().trim()}`),
  });
}

async function read(folder: Folder, args: string[]): Promise<string> {
  try {
    return await client(folder).raw(args);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new RatchetError('git-failed', cause, 'Mend what git names, and try again.');
  }
}

async function log(folder: Folder, format: string, args: string[]): Promise<string[]> {
  return nulSplit(
    await read(folder, [
      'log',
      '-z',
      '--no-show-signature',
      '--no-color',
      `--format=${format}`,
      ...args,
      '--',
    ]),
  );
}

function toCommitLine(record: string): CommitLine {
  const space = record.indexOf(' ');
  return { commit: record.slice(0, space), subject: record.slice(space + 1) };
}

/** How many recent commits touched each file. Ratchet's own do not count. */
export async function recentChurn(folder: Folder): Promise<Map<string, number>> {
  const args = [`-${CHURN_COMMITS}`, '--name-only', '--no-renames', '--invert-grep', '--grep=^Ratchet-Run: '];
  const churn = new Map<string, number>();
  for (const path of await log(folder, '', args)) churn.set(path, (churn.get(path) ?? 0) + 1);
  return churn;
}

/** For each other file, in how many of this file's recent commits it changed too. Sweeping commits say nothing. */
export async function changedTogether(folder: Folder, file: string): Promise<Map<string, number>> {
  const args = [
    'log',
    '-z',
    '--no-show-signature',
    '--format=%x01',
    `-${CHURN_COMMITS}`,
    '--name-only',
    '--no-renames',
    '--full-diff',
    '--no-follow',
    '--',
    `:(literal)${file}`,
  ];
  const together = new Map<string, number>();
  for (const commit of (await read(folder, args)).split('\x01')) {
    const others = nulSplit(commit.replace(/^\0\n/, '')).filter((path) => path !== file);
    if (others.length > SWEEPING_FILES) continue;
    for (const path of others) together.set(path, (together.get(path) ?? 0) + 1);
  }
  return together;
}

/** What `to` has and `from` lacks, newest first. */
export async function commitsBetween(folder: Folder, from: string, to: string): Promise<CommitLine[]> {
  return (await log(folder, '%H %s', [`${from}..${to}`])).map(toCommitLine);
}

export async function isAncestor(folder: Folder, commit: string, of: string): Promise<boolean> {
  return (await read(folder, ['rev-list', '--count', `${of}..${commit}`, '--'])).trim() === '0';
}

/** Where two commits' histories part; `undefined` when they share none. */
export async function mergeBase(folder: Folder, one: string, other: string): Promise<string | undefined> {
  const found = await tryGit(folder, ['merge-base', one, other]);
  return found.exitCode === 0 ? found.stdout.toString().trim() : undefined;
}

/** Branches, tags and remote branches that hold the commit. */
export async function refsContaining(folder: Folder, commit: string): Promise<string[]> {
  const args = [
    'for-each-ref',
    '--format=%(refname)',
    '--contains',
    commit,
    'refs/heads',
    'refs/remotes',
    'refs/tags',
  ];
  return (await read(folder, args)).split('\n').filter((ref) => ref !== '');
}

/** Where the branch has stood, newest first; `subject` says what moved it there. */
export async function branchMoves(folder: Folder, branch: string): Promise<CommitLine[]> {
  return (await log(folder, '%H %gs', ['--walk-reflogs', '-200', `refs/heads/${branch}`])).map(toCommitLine);
}

export interface TrailerCommit extends CommitLine {
  value: string;
}

/** The commits behind HEAD that carry this trailer, newest first. */
export async function commitsWithTrailer(folder: Folder, key: string): Promise<TrailerCommit[]> {
  const format = `%(trailers:key=${key},valueonly,separator=%x2C)%n%H %s`;
  return (await log(folder, format, [`--grep=^${key}: `, 'HEAD']))
    .map((record) => {
      const [value = '', line = ''] = record.split('\n');
      return { ...toCommitLine(line), value };
    })
    .filter(({ value }) => value !== '');
}

export interface CommitMessage {
  commit: string;
  at: string;
  message: string;
}

/** Newest first. `range` is as `git log` takes it. */
export async function messagesIn(folder: Folder, range: string, most: number): Promise<CommitMessage[]> {
  return (await log(folder, '%H%n%cI%n%B', [`-${most}`, range])).map((record) => {
    const [commit = '', at = '', ...lines] = record.split('\n');
    return { commit, at, message: lines.join('\n').trim() };
  });
}
