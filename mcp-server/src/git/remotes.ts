import { RatchetError } from '../system/errors.ts';
import { howItEnded, runProcess, succeeded } from '../system/run-process.ts';
import { readText } from '../system/text.ts';
import { printable } from '../system/wording.ts';
import { git, tryGit } from './command.ts';
import type { Repository } from './repository.ts';

const SILENCE_SECONDS = 300;
const TOTAL_SECONDS = 3600;
const SHOWN_CHARACTERS = 1500;

export async function listRemotes(repo: Repository): Promise<string[]> {
  return (await git(repo, ['remote'])).split('\n').filter((name) => name !== '');
}

export function branchSetting(repo: Repository, branch: string, name: string): string | undefined {
  return repo.config.get(`branch.${branch}.${name}`.toLowerCase());
}

/** The branch that the remote's HEAD named when it was last asked. */
export async function defaultBranchOf(repo: Repository, remote: string): Promise<string | undefined> {
  const folder = `refs/remotes/${remote}/`;
  const found = await tryGit(repo, ['symbolic-ref', '--quiet', `${folder}HEAD`]);
  return found.exitCode === 0 ? found.stdout.toString().trim().slice(folder.length) : undefined;
}

/** A project's place on a forge. It holds no user name, password or token. */
export interface WebAddress {
  origin: string;
  host: string;
  /** As `owner/name`. */
  project: string;
}

export function webAddressIn(remoteUrl: string): WebAddress | undefined {
  const full = remoteUrl.includes('://') ? remoteUrl : remoteUrl.replace(/^([^/:]+):\/?/, 'ssh://$1/');
  if (!URL.canParse(full)) return undefined;
  const { protocol, host, hostname, pathname } = new URL(full);
  const project = pathname.replace(/^\/+|(\.git)?\/*$/g, '');
  const isWeb = protocol === 'https:' || protocol === 'http:';
  // With a slash in a password, the rest of it would be read as the path.
  if (!/^[^@]+\/[^@]+$/.test(project) || full.split(/[?#]/).slice(1).join().includes('@')) return undefined;
  if (isWeb) return { origin: `${protocol}//${host}`, host: hostname, project };
  // A name with no dot is an alias of ssh's, or a drive.
  if (protocol === 'file:' || !hostname.includes('.')) return undefined;
  const site = hostname.toLowerCase().replace(/^ssh\.(?=github\.com$)/, '');
  return { origin: `https://${site}`, host: site, project };
}

/** From the URL as it was written, or else as `insteadOf` rewrites it. */
export async function webAddressOf(repo: Repository, remote: string): Promise<WebAddress | undefined> {
  const written = repo.config.get(`remote.${remote}.url`.toLowerCase()) ?? '';
  return webAddressIn(written) ?? webAddressIn(await git(repo, ['remote', 'get-url', '--', remote]));
}

/** The end of a program's log, fit to show. */
export function lastWordsIn(log: string): string {
  const text = printable(readText(log) ?? '').replace(/(?<=:\/\/)\S*@/g, '');
  return text.trim().slice(-SHOWN_CHARACTERS);
}

export interface Push {
  remote: string;
  commit: string;
  /** The branch's name on the remote. */
  branch: string;
  log: string;
  signal?: AbortSignal;
}

/** Sends one commit to one branch, through the pre-push hook, and never by force. */
export async function pushCommit(
  repo: Repository,
  { remote, commit, branch, log, signal }: Push,
): Promise<void> {
  const result = await runProcess({
    command: ['git', 'push', '--no-follow-tags', '--', remote, `${commit}:refs/heads/${branch}`],
    cwd: repo.root,
    log,
    variables: { GIT_TERMINAL_PROMPT: '0' },
    silenceSeconds: SILENCE_SECONDS,
    totalSeconds: TOTAL_SECONDS,
    signal,
  });
  if (succeeded(result)) return;
  throw new RatchetError(
    'push-failed',
    `The push to ${remote} ${howItEnded(result)}.\n\n${lastWordsIn(log)}`,
    'Mend what git names, and try again. Ratchet never forces a push, and cannot ask for a password.',
  );
}

/** Makes the branch follow its namesake, unless it follows something already. */
export async function followRemote(repo: Repository, branch: string, remote: string): Promise<void> {
  if (branchSetting(repo, branch, 'merge')) return;
  await tryGit(repo, ['branch', `--set-upstream-to=refs/remotes/${remote}/${branch}`, '--', branch]);
}
