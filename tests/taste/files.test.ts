import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { digestOf } from '../../mcp-server/src/taste/settling/settled.ts';
import { arm, WITH_FAULTS } from '../support/faults.ts';
import { makeProject } from '../support/project.ts';
import { connect, noticesOf } from '../support/server.ts';
import { NO_VAR, tasteWith, VAR_RULE } from '../support/taste.ts';

const TEAM = '.ratchet/taste.md';
const versioned = (text: string) => `taste-scoping-version: 1\n\n${text}\n`;

function put(path: string, text: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

test('the first file that exists wins, and one of continuous-refactoring serves where there is none', async () => {
  const project = makeProject();
  const theirs = join(project.env.XDG_DATA_HOME, 'continuous-refactoring');
  const registry = { projects: { u: { uuid: 'u', path: project.root, repo_taste_path: 'docs/taste.md' } } };
  put(join(theirs, 'manifest.json'), JSON.stringify(registry));
  const own = (await project.ratchet('taste')).stdout;
  const global = (await project.at(project.outside).ratchet('taste', '--global')).stdout;
  expect(readFileSync(own, 'utf8')).toContain('Keep behaviour exactly as it is');
  const server = await connect(project);
  expect(await server.call('taste_read')).toMatchObject({
    scope: 'default',
    customised: false,
    writesTo: own,
  });
  const weakestFirst = [
    join(theirs, 'global/taste.md'),
    global,
    join(theirs, 'projects/u/taste.md'),
    own,
    project.path('docs/taste.md'),
    project.path(TEAM),
  ];
  for (const path of weakestFirst) {
    put(path, `- ${path}\n`);
    expect(await server.call('taste_read')).toMatchObject({ path, content: `- ${path}\n`, version: 0 });
  }
  expect((await project.ratchet('taste')).stdout).toBe(project.path(TEAM));
  expect((await project.ratchet('taste', '--checklist')).stdout).toBe(`- [ ] ${project.path(TEAM)}`);
});

test('init gives the team the active taste, at a path inside the repository', async () => {
  const project = makeProject();
  expect((await project.ratchet('init', '--in-repo-taste', '../t.md')).stderr).toContain(
    'inside the repository',
  );
  await project.ratchet('init', '--in-repo-taste', 'docs/t.md');
  expect((await project.ratchet('taste')).stdout).toBe(project.path('docs/t.md'));
  expect(project.read('docs/t.md')).toContain('Keep behaviour exactly as it is');
});

test('a write needs force over a customised file, keeps the old one, and never undoes an edit', async () => {
  const project = makeProject();
  const server = await connect(project);
  const refusal = async (args) => (await server.refusal('taste_write', { content: NO_VAR, ...args })).code;
  await server.call('taste_write', { content: '- One.', scope: 'team', dryRun: true });
  expect(await refusal({ content: tasteWith({ ...VAR_RULE, bad: 'let a;' }), scope: 'team' })).toBe(
    'bad-taste',
  );
  expect(project.dirty()).toEqual([]);
  await server.call('taste_write', { content: '- One.', scope: 'team' });
  expect(project.read(TEAM)).toBe(versioned('- One.'));
  expect(await refusal({})).toBe('taste-customised');
  project.append(TEAM, '- By hand.');
  expect(await refusal({ force: true })).toBe('taste-changed');
  const { digest } = await server.call('taste_read');
  expect(await refusal({ force: true, basedOn: 'sha256:0' })).toBe('taste-changed');
  await server.call('taste_write', { content: NO_VAR, force: true, basedOn: digest });
  expect([project.read(TEAM), project.read(`${TEAM}.bak`)]).toEqual([
    NO_VAR,
    versioned('- One.\n- By hand.'),
  ]);
  expect(noticesOf(await server.call('taste_write', { content: '- Mine.', scope: 'global' }))).toContain(
    'comes first',
  );

  project.write(TEAM, 'taste-scoping-version: 2\n');
  const basedOn = digestOf(project.read(TEAM));
  expect(await refusal({ force: true, basedOn })).toBe('newer-format');
});

test('a file that does not match its digest is not used', async () => {
  const project = makeProject();
  const server = await connect(project);
  project.write(`${TEAM}.done`, `${digestOf(NO_VAR)}\r\n`);
  project.write(TEAM, NO_VAR.slice(0, 60));
  const half = await server.call('taste_read');
  expect([half.scope, noticesOf(half)]).toEqual(['default', expect.stringContaining('half written')]);
  project.write(TEAM, NO_VAR);
  expect(await server.call('taste_read')).toMatchObject({ content: NO_VAR });
});

test('a writer that is killed at any write leaves the old file or the new', async () => {
  const project = makeProject({ [TEAM]: versioned('- Old.') });
  const seen = new Set();
  for (let after = 0, struck = true; struck; after++) {
    project.write(TEAM, versioned('- Old.'));
    const server = await connect(project, { env: WITH_FAULTS });
    await server.call('taste_read');
    const disarm = arm(project, { kind: 'kill', after });
    await server.raw('taste_write', { content: NO_VAR, force: true }).catch(() => {});
    struck = disarm();
    seen.add(project.read(TEAM));
    if (existsSync(project.path(`${TEAM}.bak`)))
      expect(project.read(`${TEAM}.bak`)).toBe(versioned('- Old.'));
    rmSync(project.path(`${TEAM}.bak`), { force: true });
  }
  expect([...seen]).toEqual([versioned('- Old.'), NO_VAR]);
});

test('of two writers at once, one wins whole and the other is told', async () => {
  const project = makeProject({ [TEAM]: versioned('- Old.') });
  const servers = [await connect(project), await connect(project)];
  for (let round = 0; round < 5; round++) {
    for (const server of servers) await server.call('taste_read');
    const texts = servers.map((_, at) => versioned(`- Writer ${at}, round ${round}.\n`.repeat(5000).trim()));
    const results = await Promise.all(
      servers.map((server, at) => server.raw('taste_write', { content: texts[at], force: true })),
    );
    const codes = results.map(({ structuredContent }) => structuredContent.error?.code);
    expect(codes.toSorted()).toEqual(['taste-changed', undefined]);
    expect(project.read(TEAM)).toBe(texts[codes.indexOf(undefined)]);
  }
});

test("a conversation's flags are refused without a conversation", async () => {
  const project = makeProject();
  const [refused, plain] = [await project.ratchet('taste', '--force'), await project.ratchet('taste')];
  expect([refused.exitCode, refused.stderr]).toEqual([2, expect.stringContaining('Add --interview')]);
  expect(plain.exitCode).toBe(0);
});
