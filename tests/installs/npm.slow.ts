import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { removeScratch } from '../launcher/plugin-copy.ts';
import { EDITS, PRICES, pricesProject } from '../support/prices.ts';
import { answer } from '../support/project.ts';
import { makeOrigin } from './origin.ts';

const SOURCES = {
  async 'npm pack'({ scratch, run }) {
    await run('npm', 'pack', '--pack-destination', scratch);
    return join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
  },
  'a git URL': async ({ root }) => `git+${pathToFileURL(root)}`,
};

const PLACES = {
  globally: { flags: ['--global', '--install-links'], bin: 'bin/ratchet' },
  'in a folder': { flags: [], bin: 'node_modules/.bin/ratchet' },
};

test.for([
  ['npm pack', 'globally'],
  ['a git URL', 'globally'],
  ['a git URL', 'in a folder'],
])('from %s, %s: it removes dead code, and commits an edit with evidence', async ([source, place]) => {
  const origin = await makeOrigin();
  const project = pricesProject({ 'src/old.js': "const os = require('node:os');\n\nexports.old = 1;\n" });
  const prefix = join(project.outside, 'installed');
  const { flags, bin } = PLACES[place];
  const spec = await SOURCES[source](origin);
  await origin.run('npm', 'install', ...flags, '--prefix', prefix, '--prefer-offline', '--no-audit', spec);
  removeScratch(origin.scratch);

  const cache = join(project.outside, 'cache');
  const env = { ...project.env, XDG_CACHE_HOME: cache, npm_config_offline: 'true' };
  const ratchet = (...args) => execa(join(prefix, bin), args, { cwd: project.root, env, extendEnv: false });
  expect((await ratchet('run', 'src')).stdout).toContain('1 commit');
  expect(project.read('src/old.js')).not.toContain('node:os');

  const edited = project.writeOutside('new.js', project.read(PRICES).replace(...EDITS.pinned));
  const agent = `cp '${edited}' ${PRICES}; ${answer({ summary: 'fold the branches', why: 'Shorter.' })}`;
  await ratchet('run-once', PRICES, '--review=never', '--agent-command', agent);
  expect(project.git('log', '-1', '--format=%B')).toMatch(
    /Ratchet-Evidence: pinned \(1 function, \d+ inputs/,
  );
  expect([project.dirty(), existsSync(join(cache, 'ratchet/launcher'))]).toEqual([[], false]);
});

test('from a git URL, globally: without --install-links it stops, and says to add that', async () => {
  const origin = await makeOrigin();
  const flags = ['--global', '--prefix', join(origin.scratch, 'installed'), '--prefer-offline', '--no-audit'];
  await expect(origin.run('npm', 'install', ...flags, await SOURCES['a git URL'](origin))).rejects.toThrow(
    'Add --install-links',
  );
});
