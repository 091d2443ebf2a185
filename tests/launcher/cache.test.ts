import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { ToyPlugin } from './toy-plugin.ts';

function age(folder: string, days: number): string {
  const then = new Date(Date.now() - days * 24 * 60 * 60 * 1000);
  mkdirSync(folder, { recursive: true });
  utimesSync(folder, then, then);
  return folder;
}

test.each([
  ['agents/role.md', 'Tidy more.', { role: 'Tidy more.' }],
  ['package.json', '{"version": "2.0.0"}', { version: '2.0.0' }],
  ['mcp-server/src/cli/main.ts', 'export const main = () => console.log(`{"new": 1}`);', { new: 1 }],
])('a change to %s costs a bundle and no install', async (path, content, expected) => {
  const plugin = new ToyPlugin();
  await plugin.report();
  plugin.write(path, content);
  expect(await plugin.report()).toMatchObject(expected);
  expect(plugin.builds()).toHaveLength(2);
  expect(plugin.installs()).toHaveLength(1);
});

test('a change to the lockfile costs an install', async () => {
  const plugin = new ToyPlugin();
  await plugin.report();
  plugin.write('package-lock.json', '{"lockfileVersion": 3}');
  await plugin.report();
  expect(plugin.installs()).toHaveLength(2);
});

test('the same source in another place, with other documents, shares the build', async () => {
  const plugin = new ToyPlugin();
  await plugin.report();
  plugin.write('README.md', 'Changed.');
  plugin.write('mcp-server/src/.DS_Store', '');
  const copy = join(plugin.scratch, 'another');
  cpSync(plugin.root, copy, { recursive: true });
  await execa(process.execPath, [join(copy, 'scripts/ratchet.mjs')], { env: plugin.env });
  expect(plugin.builds()).toHaveLength(1);
});

test('launchers that start together all succeed, and leave one build', async () => {
  const plugin = new ToyPlugin();
  plugin.setNpm('hold');
  const reports = Promise.all([plugin.report(), plugin.report(), plugin.report()]);
  await plugin.untilInstalling(3);
  plugin.setNpm('succeed');
  await reports;
  expect(readdirSync(plugin.cache)).toHaveLength(1);
  expect(plugin.builds()).toHaveLength(1);
});

test('a launcher killed in its install does not hinder the next', async () => {
  const plugin = new ToyPlugin();
  plugin.setNpm('hold');
  const killed = plugin.start();
  await plugin.untilInstalling();
  killed.kill('SIGKILL');
  await killed;
  plugin.setNpm('succeed');
  expect(await plugin.report()).toMatchObject({ role: 'Tidy up.' });
  expect(plugin.installs()).toHaveLength(2);
});

test('folders that a cache cleaner emptied are made again', async () => {
  const plugin = new ToyPlugin();
  await plugin.report();
  const [build = ''] = plugin.builds();
  rmSync(join(build, 'main.mjs'));
  await plugin.report();
  rmSync(join(build, 'main.mjs'));
  rmSync(join(build, '../../node_modules'));
  await plugin.report();
  expect(plugin.installs()).toHaveLength(2);
});

test('a new build prunes what was unused for 30 days or unfinished for one', async () => {
  const plugin = new ToyPlugin();
  await plugin.report();
  const [usedAgain = ''] = plugin.builds();
  age(usedAgain, 40);
  await plugin.report();
  const parents = [plugin.cache, dirname(usedAgain)];
  const kept = parents.flatMap((at) => [age(join(at, 'recent'), 29), age(join(at, 'unfinished-now'), 0)]);
  const pruned = parents.flatMap((at) => [age(join(at, 'old'), 31), age(join(at, 'unfinished-old'), 2)]);

  plugin.write('agents/role.md', 'Tidy more.');
  await plugin.report();

  expect([usedAgain, ...kept, ...pruned].filter((folder) => existsSync(folder))).toEqual([
    usedAgain,
    ...kept,
  ]);
});

test('dist/ serves a package while its source is unchanged, and never a clone', async () => {
  const plugin = new ToyPlugin();
  await execa(process.execPath, [join(plugin.root, 'scripts/build.mjs')], { env: plugin.env });
  plugin.write('dist/main.mjs', 'export const main = () => console.log(`{"shipped": true}`);');
  expect(await plugin.report()).not.toHaveProperty('shipped');
  rmSync(join(plugin.root, 'package-lock.json'));
  expect(await plugin.report()).toEqual({ shipped: true });
  plugin.write('agents/role.md', 'Tidy more.');
  expect((await plugin.start()).exitCode).toBe(1);
});

test('a package with neither a build nor a lockfile asks to be reinstalled', async () => {
  const plugin = new ToyPlugin();
  rmSync(join(plugin.root, 'package-lock.json'));
  const { exitCode, stderr } = await plugin.start();
  expect(exitCode).toBe(1);
  expect(stderr).toContain('has no package-lock.json and no build of its source. Reinstall Ratchet.');
});
