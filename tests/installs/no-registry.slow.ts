import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject } from '../support/project.ts';
import { connect } from '../support/server.ts';
import { closedPort } from './ports.ts';

/** The real npm, with empty caches and a registry that refuses every connection. */
async function withNoRegistry() {
  const project = makeProject();
  const address = `127.0.0.1:${await closedPort()}`;
  project.env.XDG_CACHE_HOME = join(project.outside, 'cache');
  project.env.npm_config_registry = `http://${address}/`;
  const explains = (text: string) => {
    for (const part of ['ECONNREFUSED', address, 'needs a connection to the npm registry', '--version'])
      expect(text).toContain(part);
    expect(text).not.toContain('    at ');
  };
  return { project, explains };
}

test('a command says what is wrong and what to run, and leaves nothing half made', async () => {
  const { project, explains } = await withNoRegistry();
  const { exitCode, stderr } = await project.ratchet('status');
  explains(stderr);
  expect([exitCode, readdirSync(join(project.env.XDG_CACHE_HOME, 'ratchet/launcher'))]).toEqual([1, []]);
});

test('the server lists its tools all the same, and a call says what is wrong', async () => {
  const { project, explains } = await withNoRegistry();
  const server = await connect(project);
  expect((await server.client.listTools()).tools.map(({ name }) => name)).toContain('run_start');
  const { isError, content } = await server.raw('status', {}, { timeout: 300_000 });
  explains(content[0].text);
  expect(isError).toBe(true);
});
