// `npm run generate`: rewrites the files that describe the real server and command line, and the manifests' version.
// With --check it changes nothing, and fails if one is stale.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { readListing } from './generate-listing.mjs';
import { readCommands, renderReference } from './generate-reference.mjs';

const launcher = fileURLToPath(new URL('ratchet.mjs', import.meta.url));

// Build first: a first start would answer from the very listing that is to be replaced.
await execa(process.execPath, [launcher, '--version'], { stderr: 'inherit' });

/** @type {(path: string) => string} */
const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const { version } = JSON.parse(read('package.json'));
/** @type {(path: string) => [string, string]} */
const withVersion = (path) => [path, read(path).replace(/(?<="version": ")[^"]*/, version)];

const listing = await readListing(launcher);
const generated = {
  ...Object.fromEntries(['.claude-plugin/plugin.json', '.codex-plugin/plugin.json'].map(withVersion)),
  'mcp-server/listing.json': `${JSON.stringify(listing, null, 2)}\n`,
  'docs/reference.md': renderReference(listing.tools, await readCommands(launcher)),
};

for (const [path, content] of Object.entries(generated)) {
  const file = new URL(`../${path}`, import.meta.url);
  if (existsSync(file) && read(path) === content) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale. Run: npm run generate`);
    process.exitCode = 1;
  } else {
    writeFileSync(file, content);
    console.log(`Wrote ${path}`);
  }
}
