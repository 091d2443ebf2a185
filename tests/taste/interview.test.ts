import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { makeProject } from '../support/project.ts';
import { connect, noticesOf } from '../support/server.ts';
import { NO_VAR, tasteWith, VAR_RULE } from '../support/taste.ts';

const TEAM = '.ratchet/taste.md';
const OLD = '- Old.\n';
const WRITES = `cp "$OUTSIDE/draft" ${TEAM}`;
const VOUCHES = `echo "sha256:$(sha256sum ${TEAM} | cut -d' ' -f1)" > ${TEAM}.done`;

/** A shell script stands for the host's screen, which no test can talk to. */
function withHost(script: string, draft = NO_VAR) {
  const project = makeProject({ [TEAM]: OLD });
  project.writeOutside('draft', draft);
  for (const host of ['claude', 'codex'])
    project.writeOutside(
      host,
      `#!/bin/sh\necho $$ > "$OUTSIDE/pid"\nprintf '%s\\n' "$@" > "$OUTSIDE/args"\n${script}\n`,
    );
  project.env.PATH = `${project.outside}:${project.env.PATH}`;
  return project;
}

function setAside(project) {
  const names = readdirSync(project.path('.ratchet')).filter((name) => name.includes('unsettled'));
  return names.map((name) => project.read(`.ratchet/${name}`));
}

test('an upgrade asks what is new, ends by itself once the file has settled, and is then not needed', async () => {
  const project = withHost(`${WRITES}; ${VOUCHES}; exec sleep 600`);
  const { exitCode, stdout } = await project.ratchet(
    'taste',
    '--upgrade',
    '--with',
    'codex',
    '--model',
    'm',
    '--effort',
    'low',
  );
  expect([exitCode, stdout]).toEqual([0, project.path(TEAM)]);
  expect([project.read(TEAM), project.read(`${TEAM}.bak`), project.has(`${TEAM}.done`)]).toEqual([
    NO_VAR,
    OLD,
    false,
  ]);
  expect(project.readOutside('args')).toMatch(/^--model=m\n-c\nmodel_reasoning_effort="low"\n/);
  expect(project.readOutside('args')).toContain(
    'Ask only about:\n- how large a change may be\n- how a change is rolled out\n\n',
  );
  project.writeOutside('args', '');
  expect((await project.ratchet('taste', '--upgrade', '--with', 'claude')).stdout).toBe(
    'The taste is already current.',
  );
  expect((await project.ratchet('taste', '--interview', '--with', 'claude')).stderr).toContain('--force');
  expect(project.readOutside('args')).toBe('');
});

test('a write through the tool settles it too', async () => {
  const project = withHost('exec sleep 600');
  const talk = project.ratchet('taste', '--refine', '--with', 'claude');
  await vi.waitFor(() => expect(project.readOutside('args')).toContain('The mode is refine'), 60_000);
  await (await connect(project)).call('taste_write', { content: NO_VAR, force: true });
  expect([(await talk).exitCode, project.read(TEAM)]).toEqual([0, NO_VAR]);
});

test.each([
  ['is abandoned', WRITES, NO_VAR, 'no taste settled'],
  [
    'writes a wrong detector',
    `${WRITES}; ${VOUCHES}`,
    tasteWith({ ...VAR_RULE, bad: 'x' }),
    'its bad example',
  ],
])('an interview that %s changes nothing', async (_, script, draft, cause) => {
  const project = withHost(script, draft);
  const { exitCode, stderr } = await project.ratchet('taste', '--interview', '--force', '--with', 'claude');
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect([project.read(TEAM), setAside(project), project.has(`${TEAM}.done`)]).toEqual([OLD, [draft], false]);
});

test('half a file is not used while it is written, nor after a kill', async () => {
  const project = withHost(`${WRITES}; exec sleep 600`, '- Hal');
  const talk = project.ratchet('taste', '--refine', '--with', 'claude');
  await vi.waitFor(() => expect(project.read(TEAM)).toBe('- Hal'), 60_000);
  const server = await connect(project);
  expect((await server.call('taste_read')).content).toBe(OLD);
  expect((await project.ratchet('taste', '--refine', '--with', 'codex')).stderr).toContain(
    'Another interview',
  );
  talk.kill('SIGKILL');
  process.kill(Number(project.readOutside('pid')), 'SIGKILL');
  await talk;
  const after = await server.call('taste_read');
  expect([after.content, noticesOf(after)]).toEqual([OLD, expect.stringContaining('cut short')]);
  await project.ratchet('taste');
  expect([project.read(TEAM), setAside(project)]).toEqual([OLD, ['- Hal']]);
});
