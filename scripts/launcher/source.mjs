import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * All that a build is made from. It is read once, and those bytes are both hashed and bundled,
 * so an edit during a build cannot be stored under the wrong key.
 *
 * @typedef {object} Source
 * @property {string} root
 * @property {Map<string, Buffer>} files By path from the root.
 * @property {string} key
 * @property {{ content: Buffer, key: string } | undefined} lockfile npm leaves it out of a package.
 */

const INPUTS = ['package.json', 'scripts/launcher/bundle.mjs'];
const INPUT_FOLDERS = ['agents', 'mcp-server/src', 'skills/taste-interview'];

/**
 * @param {string} root
 * @returns {Source}
 */
export function readSource(root) {
  const paths = [...INPUTS, ...INPUT_FOLDERS.flatMap((folder) => listFiles(root, folder))].sort();
  const files = new Map(paths.map((path) => [path, readFileSync(join(root, path))]));
  return { root, files, key: keyOf(files), lockfile: readLockfile(root) };
}

/**
 * @param {Source} source
 * @returns {string | undefined} What to tell a user whose Node is older than package.json allows.
 */
export function whyNodeIsUnfit({ files }) {
  const oldest = JSON.parse(String(files.get('package.json'))).engines?.node.replace('>=', '') ?? '0';
  const running = process.versions.node;
  // By hand, since a collator takes milliseconds to set up and every start pays for this.
  /** @param {string} version */
  const rank = (version) =>
    version.split('.', 2).reduce((sum, part, at) => sum + Number(part) / 1000 ** at, 0);
  return rank(running) < rank(oldest)
    ? `Ratchet needs Node ${oldest} or later, and ${process.execPath} is ${running}. Put a newer one first on the PATH.`
    : undefined;
}

/**
 * @param {string} root
 * @returns {Source['lockfile']}
 */
function readLockfile(root) {
  const path = join(root, 'package-lock.json');
  if (!existsSync(path)) return undefined;
  const content = readFileSync(path);
  return { content, key: keyOf([['package-lock.json', content]]) };
}

/**
 * Hidden files are left out: editors and file browsers drop them anywhere, and npm packs few.
 *
 * @param {string} root
 * @param {string} folder
 * @returns {string[]}
 */
function listFiles(root, folder) {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith('.'))
    .flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      return entry.isDirectory() ? listFiles(root, path) : [path];
    });
}

/** @param {Iterable<[string, Buffer]>} files */
function keyOf(files) {
  const hash = createHash('sha256');
  for (const [path, content] of files) hash.update(`${path}\0${content.length}\0`).update(content);
  return hash.digest('hex').slice(0, 16);
}
