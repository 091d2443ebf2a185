import { join } from 'node:path';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';
import { copyPlugin, makeScratch, removeScratch } from '../launcher/plugin-copy.ts';

const IDENTITY = { GIT_AUTHOR_NAME: 'Test', GIT_AUTHOR_EMAIL: 'test@example.invalid' };

/** This working tree as a repository of its own, far from any node_modules. */
export async function makeOrigin() {
  const scratch = makeScratch();
  onTestFinished(() => removeScratch(scratch));
  const root = join(scratch, 'ratchet.git');
  const env = {
    ...IDENTITY,
    GIT_COMMITTER_NAME: IDENTITY.GIT_AUTHOR_NAME,
    GIT_COMMITTER_EMAIL: IDENTITY.GIT_AUTHOR_EMAIL,
    GIT_CONFIG_GLOBAL: '/dev/null',
    // `npm run --silent` would hand its silence down.
    npm_config_loglevel: 'error',
    XDG_CACHE_HOME: join(scratch, 'cache'),
  };
  const run = (program: string, ...args: string[]) => execa(program, args, { cwd: root, env });
  copyPlugin(root);
  await run('git', 'init', '--initial-branch=main');
  await run('git', 'add', '--all');
  await run('git', 'commit', '--message=Begin');
  return { scratch, root, run };
}
