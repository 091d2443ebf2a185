import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/**
 * @typedef {{ number: number, first: number, task?: object, ownership: { uncommitted: { path: string }[] } }} Attempt
 * @typedef {{ root: string, folder: string, attempt?: Attempt }} OpenRun
 */

/**
 * @param {string} path
 * @returns {any} `undefined` for a file that is missing, or of a format that this hook does not know.
 */
function readStored(path) {
  const value = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  return value?.version === 1 ? value : undefined;
}

/**
 * Finds the checkout without starting git, since hooks run on every edit and command.
 * @param {string} folder
 * @returns {{ root: string, gitDir: string } | undefined}
 */
function checkoutAround(folder) {
  const dotGit = join(folder, '.git');
  if (!existsSync(dotGit)) return dirname(folder) === folder ? undefined : checkoutAround(dirname(folder));
  const root = realpathSync(folder);
  if (statSync(dotGit).isDirectory()) return { root, gitDir: dotGit };
  return { root, gitDir: resolve(root, readFileSync(dotGit, 'utf8').replace('gitdir:', '').trim()) };
}

/**
 * @param {string} gitDir
 * @param {string} run
 * @returns {string}
 */
function folderOfRun(gitDir, run) {
  const common = join(gitDir, 'commondir');
  const commonDir = resolve(gitDir, existsSync(common) ? readFileSync(common, 'utf8').trim() : '.');
  return join(commonDir, 'ratchet', 'runs', run);
}

/**
 * The run that a conversation has open in the checkout around `folder`.
 * @param {string} folder
 * @returns {OpenRun | undefined}
 */
export function openRun(folder) {
  const checkout = checkoutAround(resolve(folder));
  const pointer = checkout && readStored(join(checkout.gitDir, 'ratchet', 'current-run.json'));
  if (!checkout || pointer?.driver !== 'conversation') return undefined;
  const runFolder = folderOfRun(checkout.gitDir, pointer.run);
  const state = readStored(join(runFolder, 'state.json'));
  return state && !state.done
    ? { root: checkout.root, folder: runFolder, attempt: state.attempt }
    : undefined;
}

/**
 * Where a conversation that stands in `folder` is at work: there, or in the worktree of its open run.
 * @param {string} folder
 * @returns {string}
 */
export function workplaceOf(folder) {
  const checkout = checkoutAround(resolve(folder));
  const pointer = checkout && readStored(join(checkout.gitDir, 'ratchet', 'worktree-run.json'));
  if (!checkout || !pointer || openRun(folder)) return folder;
  return readStored(join(folderOfRun(checkout.gitDir, pointer.run), 'charter.json'))?.root ?? folder;
}

/**
 * @param {OpenRun} run
 * @returns {string}
 */
export function ownerFile(run) {
  return join(run.folder, 'conversation.json');
}

/**
 * The open run around `folder`, if this conversation owns it and it has an attempt open.
 * @param {string} session
 * @param {string} folder
 * @returns {Required<OpenRun> | undefined}
 */
export function ownAttempt(session, folder) {
  const run = openRun(folder);
  if (!run?.attempt || !session || readStored(ownerFile(run))?.session !== session) return undefined;
  return { ...run, attempt: run.attempt };
}
