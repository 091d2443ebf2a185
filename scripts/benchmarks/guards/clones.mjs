import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * No hook or filter of the user's runs on other people's code.
 *
 * @param {string} cwd
 * @param {...string} args
 */
export function git(cwd, ...args) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
  return execFileSync('git', args, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 }).trim();
}

/**
 * @param {string} folder Holds a clone or a mirror of each repository.
 * @param {string} repository As `owner/name`.
 */
export function cloneOf(folder, repository) {
  const name = repository.replace(/.*\//, '');
  const joined = repository.replace('/', '+');
  const places = [`${joined}/repo`, joined, repository, name, `${name}.git`];
  const found = places.map((place) => resolve(folder, place)).find(existsSync);
  if (found) return found;
  throw new Error(`${folder} has no clone of ${repository}. Put one in ${resolve(folder, name)}.`);
}

/** @param {string} name */
export function listPath(name) {
  return fileURLToPath(new URL(`${name}.txt`, import.meta.url));
}
