import { childEnvironment, type Variables } from '../system/environment.ts';
import { errorCode, RatchetError } from '../system/errors.ts';
import { clip } from '../system/wording.ts';
import { type GitResult, startGit } from './start-git.ts';

export type { GitResult };

export const PATHS_PER_CALL = 100;

export interface Folder {
  root: string;
}

export interface GitOptions {
  input?: string | Uint8Array;
  /** An index of our own, so that the user's is neither read nor locked. */
  index?: string;
  variables?: Variables;
}

export async function tryGit({ root }: Folder, args: string[], options: GitOptions = {}): Promise<GitResult> {
  const env = childEnvironment({
    LC_ALL: 'C',
    GIT_OPTIONAL_LOCKS: '0',
    GIT_TERMINAL_PROMPT: '0',
    GIT_INDEX_FILE: options.index,
    ...options.variables,
  });
  try {
    return await startGit(args, { cwd: root, env, input: options.input });
  } catch (error) {
    if (errorCode(error) !== 'ENOENT')
      return { exitCode: undefined, stdout: Buffer.alloc(0), stderr: String(error) };
    throw new RatchetError(
      'no-git',
      `git could not be started in ${root}.`,
      'Install git, and put it on PATH.',
    );
  }
}

export function gitFailure(args: string[], { stderr }: Pick<GitResult, 'stderr'>): RatchetError {
  return new RatchetError(
    'git-failed',
    `git ${clip(args.join(' '), 80)} failed: ${clip(stderr.trim(), 1500)}`,
    'Mend what git names, and try again.',
  );
}

export async function gitBytes(folder: Folder, args: string[], options: GitOptions = {}): Promise<Buffer> {
  const result = await tryGit(folder, args, options);
  if (result.exitCode !== 0) throw gitFailure(args, result);
  return result.stdout;
}

export async function git(folder: Folder, args: string[], options: GitOptions = {}): Promise<string> {
  return (await gitBytes(folder, args, options)).toString().replace(/\n$/, '');
}

/** Runs `args -- paths` with each path taken literally, in batches that fit any command line. */
export async function gitOnPaths(folder: Folder, args: string[], paths: string[]): Promise<string> {
  let output = '';
  for (let from = 0; from < paths.length; from += PATHS_PER_CALL) {
    const batch = paths.slice(from, from + PATHS_PER_CALL);
    output += await gitBytes(folder, ['--literal-pathspecs', ...args, '--', ...batch]);
  }
  return output;
}

export function nulJoined(items: string[]): string {
  return items.map((item) => `${item}\0`).join('');
}

export function nulSplit(output: string): string[] {
  return output.split('\0').filter((item) => item !== '');
}
