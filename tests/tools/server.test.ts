import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { ListRootsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { expect, test } from 'vitest';
import { makeProject, SESSION, TOKEN } from '../support/project.ts';
import { connect } from '../support/server.ts';

test('the listing is small, each tool takes repo, and only readers say that they read', async () => {
  const { client } = await connect(makeProject());
  const { tools } = await client.listTools();
  expect(tools.length).toBeLessThanOrEqual(20);
  expect(JSON.stringify(tools).length).toBeLessThanOrEqual(20_000);
  expect(tools.filter(({ inputSchema }) => !inputSchema.properties.repo)).toEqual([]);
  const names = (hint) => tools.filter(({ annotations }) => annotations[hint]).map(({ name }) => name);
  expect(names('readOnlyHint')).toEqual(['status', 'targets_resolve', 'scan', 'impact', 'taste_read']);
  expect(names('openWorldHint')).toEqual([
    'rename',
    'validate',
    'run_start',
    'run_next',
    'attempt_commit',
    'attempt_reset',
    'step_answer',
    'run_finish',
    'undo',
    'check',
    'review',
    'migration',
  ]);
});

test("the project is found from repo, Codex's metadata, Claude Code's variable, or roots", async () => {
  const project = makeProject();
  const cwd = project.outside;
  const elsewhere = await connect(project, { cwd });
  expect((await elsewhere.refusal('status')).code).toBe('no-repository');
  expect((await elsewhere.call('status', { repo: project.path('src') })).repo).toBe(project.root);
  const _meta = { 'codex/sandbox-state-meta': { sandboxCwd: pathToFileURL(project.root).href } };
  expect(
    (await elsewhere.client.callTool({ name: 'status', arguments: {}, _meta })).structuredContent.repo,
  ).toBe(project.root);

  const below = await connect(project, { cwd, env: { CLAUDE_PROJECT_DIR: project.path('src') } });
  for (const path of ['auth', 'src/auth']) {
    expect(
      (await below.call('targets_resolve', { paths: [path] })).targets.flatMap(({ files }) => files),
    ).toEqual([TOKEN, SESSION]);
  }

  const client = new Client({ name: 'test', version: '1' }, { capabilities: { roots: {} } });
  client.setRequestHandler(ListRootsRequestSchema, () => ({
    roots: [{ uri: pathToFileURL(project.root).href }],
  }));
  expect((await (await connect(project, { cwd, client })).call('status')).repo).toBe(project.root);
});

test('a mistyped argument is refused, not ignored', async () => {
  const result = await (await connect(makeProject())).raw('run_start', { path: 'src' });
  expect(result.isError).toBe(true);
  expect(result.content[0].text).toContain('path');
});

test('a long result is cut, and whole in the file that it names', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 600 }, (_, n) => [`lib/some/long/folder/file-${n}.js`, 'x\n']),
  );
  const result = await (await connect(makeProject(files))).call('targets_resolve', { paths: ['lib'] });
  expect(JSON.stringify(result).length).toBeLessThan(20_000);
  expect(result).toMatchObject({ targetCount: 600, truncated: true });
  expect(JSON.parse(readFileSync(result.fullResult, 'utf8')).targets).toHaveLength(600);
});

test('a huge failure reaches the agent as a digest of at most 4 KB', async () => {
  const server = await connect(makeProject());
  const result = await server.call('validate', {
    validationCommand: 'seq 200000; echo "Error: the cause"; exit 1',
  });
  expect(Buffer.byteLength(result.digest)).toBeLessThanOrEqual(4096);
  expect(result.digest).toContain('Error: the cause');
  expect(readFileSync(result.log, 'utf8')).toContain('\n100000\n');
});

test('only the latest long results are kept', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 400 }, (_, n) => [`lib/some/long/folder/file-${n}.txt`, 'x\n']),
  );
  const project = makeProject(files);
  for (let n = 0; n < 25; n++) project.write(`.git/ratchet/results/${n}.json`, '{}');
  const { fullResult } = await (await connect(project)).call('targets_resolve', { paths: ['lib'] });
  const kept = readdirSync(dirname(fullResult));
  expect([kept.length, kept.includes(basename(fullResult))]).toEqual([20, true]);
});
