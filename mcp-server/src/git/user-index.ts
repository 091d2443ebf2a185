import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RatchetError } from '../system/errors.ts';
import { statOf } from '../system/files.ts';
import { type GitResult, gitFailure, nulJoined, tryGit } from './command.ts';
import type { Entry } from './objects.ts';
import type { Repository } from './repository.ts';
import { indexInfo } from './trees.ts';

const LOCK_WAIT_SECONDS = 30;
const POLL_MS = 100;
const LOCK_RACES = 20;

/** Another program's lock is waited for, and never deleted. */
export async function waitForIndex(repo: Repository, signal?: AbortSignal): Promise<void> {
  const lock = join(repo.gitDir, 'index.lock');
  const seconds = Number(process.env.RATCHET_INDEX_WAIT_SECONDS) || LOCK_WAIT_SECONDS;
  const deadline = Date.now() + seconds * 1000;
  while (statOf(lock)) {
    if (Date.now() > deadline) {
      throw new RatchetError(
        'index-locked',
        `Another program has held ${lock} for ${seconds} s.`,
        'Let it finish, or remove that file yourself if no git is running. Then try again.',
      );
    }
    await sleep(POLL_MS, undefined, { signal });
  }
}

async function whenUnlocked(repo: Repository, args: string[], input?: string): Promise<GitResult> {
  for (let races = 1; ; races++) {
    await waitForIndex(repo);
    const result = await tryGit(repo, args, { input });
    if (races === LOCK_RACES || !/index\.lock': File exists/.test(result.stderr)) return result;
  }
}

/** Sets these entries of the user's index, and no others. */
export async function setIndexEntries(repo: Repository, entries: Entry[]): Promise<void> {
  if (entries.length === 0) return;
  const args = ['update-index', '-z', '--index-info'];
  const result = await whenUnlocked(repo, args, indexInfo(entries));
  if (result.exitCode !== 0) throw gitFailure(args, result);
}

/** Records files' times and sizes, without which git's plumbing takes them for changed. Stages nothing. */
export async function refreshIndex(repo: Repository, paths?: string[]): Promise<void> {
  const onPaths = [
    '--literal-pathspecs',
    'add',
    '--refresh',
    '--pathspec-from-file=-',
    '--pathspec-file-nul',
  ];
  if (paths?.length && (await tryGit(repo, onPaths, { input: nulJoined(paths) })).exitCode === 0) return;
  await tryGit(repo, ['update-index', '-q', '--refresh']);
}

/** Moves the index and files from one tree to another. Git refuses, whole, if uncommitted work is in the way. */
export async function switchTrees(repo: Repository, from: string, to: string): Promise<void> {
  await whenUnlocked(repo, ['update-index', '--refresh']);
  const args = ['read-tree', '-m', '-u', from, to];
  const result = await whenUnlocked(repo, args);
  if (result.exitCode !== 0) throw gitFailure(args, result);
}
