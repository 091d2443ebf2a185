// Builds dist/ for the npm package, which has no lockfile to build from.
// It is the `prepare` script, since npm runs no other when it installs from a git URL.
import { cp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { STAMP } from './launcher/builds.mjs';
import { prepareBuild } from './launcher/prepare.mjs';
import { readSource } from './launcher/source.mjs';

// npm prepares a git dependency by a second install. Where that is global too, it links a clone that is then deleted.
const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global, npm_config_install_links } = process.env;
if (isFromGit && npm_config_global === 'true' && npm_config_install_links !== 'true') {
  console.error(
    'npm would leave a broken link. Add --install-links to `npm install --global`, and run it again.',
  );
  process.exit(1);
}

const source = readSource(fileURLToPath(new URL('..', import.meta.url)));
const build = await prepareBuild(source, new AbortController().signal);
const dist = join(source.root, 'dist');

await rm(dist, { recursive: true, force: true });
await cp(build, dist, { recursive: true });
// Last, because the launcher ignores a dist/ with no stamp.
await writeFile(join(dist, STAMP), JSON.stringify({ source: source.key }));
