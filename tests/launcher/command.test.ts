import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { isRunning, ToyPlugin } from './toy-plugin.ts';

test('the first start and the next both run the engine in their own process', async () => {
  const plugin = new ToyPlugin();
  for (const progress of [expect.stringContaining('ratchet: building'), '']) {
    const child = plugin.start(['fail', 'two words']);
    const { exitCode, stdout, stderr } = await child;
    expect({ exitCode, stderr }).toEqual({ exitCode: 3, stderr: progress });
    expect(JSON.parse(stdout)).toEqual({
      argv: ['fail', 'two words'],
      pid: child.pid,
      signalListeners: 0,
      role: 'Tidy up.',
      version: '1.0.0',
      parsed: [1, 2],
      asset: expect.stringContaining('zod'),
    });
  }
});

test('CommonJS code in the bundle has require, __dirname and __filename', async () => {
  const plugin = new ToyPlugin();
  plugin.write('mcp-server/src/cli/main.ts', 'export { main } from "./old.cjs";');
  plugin.write(
    'mcp-server/src/cli/old.cjs',
    'exports.main = () => console.log(require("node:path").relative(__dirname, __filename));',
  );
  expect((await plugin.start()).stdout).toBe('main.mjs');
});

test('it starts through a symlinked bin', async () => {
  const plugin = new ToyPlugin();
  const bin = join(plugin.scratch, 'ratchet');
  symlinkSync(plugin.launcher, bin);
  const { stdout } = await execa(bin, ['status'], { env: plugin.env });
  expect(JSON.parse(stdout).argv).toEqual(['status']);
});

test("dependencies that a host put in the plugin's folder are not used", async () => {
  const plugin = new ToyPlugin();
  plugin.write('node_modules/jsonc-parser/index.js', 'export const parse = () => "stale";');
  expect((await plugin.report()).parsed).toEqual([1, 2]);
});

test('a relative XDG_CACHE_HOME is ignored rather than made in the project', async () => {
  const plugin = new ToyPlugin();
  await plugin.start([], { XDG_CACHE_HOME: 'relative', HOME: plugin.scratch });
  expect(existsSync(join(plugin.scratch, 'relative'))).toBe(false);
  expect(existsSync(join(plugin.scratch, '.cache/ratchet/launcher'))).toBe(true);
});

test('a failed install says why and what to run, and leaves nothing', async () => {
  const plugin = new ToyPlugin();
  plugin.setNpm('fail');
  const { exitCode, stdout, stderr } = await plugin.start();
  expect({ exitCode, stdout }).toEqual({ exitCode: 1, stdout: '' });
  expect(stderr.split('\n').slice(1)).toEqual([
    'Ratchet could not set itself up: npm ci failed:',
    'npm error code ENOTFOUND',
    'Its first start needs a connection to the npm registry.',
    'Mend that, run this in a terminal, and try again:',
    `  node "${plugin.launcher}" --version`,
  ]);
  expect(readdirSync(plugin.cache)).toEqual([]);
});

test('a cache that cannot be written is named, with the way to move it', async () => {
  const plugin = new ToyPlugin();
  const { exitCode, stderr } = await plugin.start([], { XDG_CACHE_HOME: plugin.launcher });
  expect(exitCode).toBe(1);
  expect(stderr).toContain(
    `write to ${plugin.launcher}/ratchet/launcher; XDG_CACHE_HOME chooses another place.`,
  );
});

test('source that does not build is reported by its place, and not blamed on the network', async () => {
  const plugin = new ToyPlugin();
  plugin.write('mcp-server/src/cli/main.ts', 'export const = 1;');
  const { exitCode, stderr } = await plugin.start();
  expect(exitCode).toBe(1);
  expect(stderr).toContain('mcp-server/src/cli/main.ts:1:13');
  expect(stderr).not.toContain('registry');
  expect(plugin.builds()).toEqual([]);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('%s during the install ends npm too, and exits with %i', async (signal, code) => {
  const plugin = new ToyPlugin();
  plugin.setNpm('hold');
  const child = plugin.start();
  await plugin.untilInstalling();
  child.kill(signal);
  expect((await child).exitCode).toBe(code);
  expect(plugin.installs().filter(isRunning)).toEqual([]);
  expect(readdirSync(plugin.cache)).toEqual([]);
});

test('a Node that is too old is named, also as the cause of a failed start', async () => {
  const plugin = new ToyPlugin();
  plugin.write('package.json', '{"engines": {"node": ">=999.1"}}');
  plugin.setNpm('fail');
  const unfit = `Ratchet needs Node 999.1 or later, and ${process.execPath} is ${process.versions.node}.`;
  const { stderr } = await plugin.start();
  expect(stderr.startsWith(unfit)).toBe(true);
  expect(stderr).toContain(`could not set itself up: ${unfit}`);
});
