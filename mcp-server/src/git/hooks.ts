import { accessSync, constants } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Variables } from '../system/environment.ts';
import { type ProcessResult, runProcess } from '../system/run-process.ts';
import { git, tryGit } from './command.ts';
import type { Repository } from './repository.ts';

const SILENCE_SECONDS = 300;
const TOTAL_SECONDS = 3600;

export interface HookCall {
  name:
    | 'pre-commit'
    | 'prepare-commit-msg'
    | 'commit-msg'
    | 'post-commit'
    | 'pre-merge-commit'
    | 'post-merge';
  args?: string[];
  /** The index that the hook sees as staged. */
  index?: string;
  variables?: Variables;
  log: string;
  signal?: AbortSignal;
}

export async function hooksFolder(repo: Repository): Promise<string> {
  if (!repo.config.has('core.hookspath')) return join(repo.commonDir, 'hooks');
  return resolve(repo.root, await git(repo, ['rev-parse', '--git-path', 'hooks']));
}

export async function hookFile(repo: Repository, name: string): Promise<string | undefined> {
  const file = join(await hooksFolder(repo), name);
  try {
    accessSync(file, constants.X_OK);
    return file;
  } catch {
    return undefined;
  }
}

export async function hasHook(repo: Repository, name: HookCall['name']): Promise<boolean> {
  const configured = [...repo.config].some(([key, value]) => /^hook\..*\.event$/.test(key) && value === name);
  return configured || (await hookFile(repo, name)) !== undefined;
}

/** `git hook run` came with git 2.36; before that, a hook is always its one file. */
async function hookCommand(repo: Repository, name: string): Promise<[string, ...string[]]> {
  const file = await hookFile(repo, name);
  const known = !file || (await tryGit(repo, ['hook', '-h'])).exitCode === 129;
  return known ? ['git', 'hook', 'run', name, '--'] : ['sh', '-c', '"$0" "$@"', file];
}

/** Runs a hook as `git commit` would; `undefined` when the repository has none. */
export async function runHook(repo: Repository, call: HookCall): Promise<ProcessResult | undefined> {
  if (!(await hasHook(repo, call.name))) return undefined;
  return runProcess({
    command: [...(await hookCommand(repo, call.name)), ...(call.args ?? [])],
    cwd: repo.root,
    log: call.log,
    variables: { ...call.variables, GIT_INDEX_FILE: call.index, GIT_EDITOR: ':' },
    silenceSeconds: SILENCE_SECONDS,
    totalSeconds: TOTAL_SECONDS,
    signal: call.signal,
  });
}
