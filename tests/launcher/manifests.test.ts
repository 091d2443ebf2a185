import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from './plugin-copy.ts';

const read = (path: string) => JSON.parse(readFileSync(join(REPOSITORY, path), 'utf8'));
const { name, version, description } = read('package.json');

// Claude Code updates a plugin only when its version changes.
test.each(['.claude-plugin/plugin.json', '.codex-plugin/plugin.json'])(
  '%s agrees with package.json',
  (path) => {
    expect(read(path)).toMatchObject({ name, version, description });
  },
);

test('the lockfile and the server carry the same version', () => {
  const { version: locked, packages } = read('package-lock.json');
  const { serverInfo } = read('mcp-server/listing.json');
  expect([locked, packages[''].version, serverInfo.version]).toEqual([version, version, version]);
});

test('the repository is its own marketplace', () => {
  expect(read('.claude-plugin/marketplace.json')).toMatchObject({
    name,
    plugins: [{ name, description, source: './' }],
  });
});

test('Codex is told to approve nothing, since the server runs outside its sandbox', () => {
  const server = read('.codex-plugin/mcp.json').mcpServers.ratchet;
  expect(Object.keys(server)).toEqual(['command', 'args', 'cwd', 'tool_timeout_sec', 'env_vars']);
});

test('there is no plugin.json at the root, which would make Codex drop the hooks', () => {
  expect(existsSync(join(REPOSITORY, 'plugin.json'))).toBe(false);
});

test.each(['package-lock.json', 'tests/hosts/package-lock.json'])('%s names no registry', (path) => {
  expect(readFileSync(join(REPOSITORY, path), 'utf8')).not.toContain('"resolved"');
});
