import { appendFileSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { claude } from '../hosts/claude.ts';
import { codex } from '../hosts/codex.ts';
import { installHost } from '../hosts/installation.ts';
import { BROKEN, CLEANED, EDITS, makeProject } from '../hosts/project.ts';
import { REPOSITORY } from '../launcher/plugin-copy.ts';
import { NO_VAR } from '../support/taste.ts';
import { makeOrigin } from './origin.ts';
import { closedPort } from './ports.ts';

const NEWS = 'This sentence came with the update.';
const MANIFESTS = ['.claude-plugin/plugin.json', '.codex-plugin/plugin.json', 'package-lock.json'];
const UPDATE = {
  claude: ['plugin marketplace update ratchet', 'plugin update ratchet@ratchet'],
  codex: ['plugin marketplace upgrade'],
};

/** The host can reach no registry, so its npm is given the cache that the tests' own first start filled. */
async function lendNpmCache(home: string) {
  const { stdout } = await execa('npm', ['config', 'get', 'cache', 'registry']);
  writeFileSync(join(home, '.npmrc'), `${stdout}\noffline=true\n`);
}

async function installFromUrl(host, origin) {
  const port = await closedPort();
  const program = join(origin.scratch, 'host.mjs');
  const server = JSON.stringify(new URL('with-git-server.mjs', import.meta.url));
  const options = JSON.stringify({ folder: origin.scratch, port, program: host.program });
  writeFileSync(program, `import { withGitServer } from ${server};\nwithGitServer(${options});\n`);
  const installation = await installHost({ ...host, program });
  onTestFinished(() => installation.remove());
  await lendNpmCache(join(installation.scratch, 'home'));
  for (const command of host.installCommands(`http://127.0.0.1:${port}/ratchet.git`))
    await installation.run(command);
  return installation;
}

/** As a maintainer does it. */
async function release({ root, run }, version: string) {
  const role = join(root, 'agents/refactorer.md');
  writeFileSync(role, readFileSync(role, 'utf8').replace('\n## ', `\n${NEWS}\n\n## `));
  await run('git', 'commit', '--all', '--message=Say more');
  appendFileSync(join(root, '.git/info/exclude'), 'node_modules\n');
  symlinkSync(join(REPOSITORY, 'node_modules'), join(root, 'node_modules'));
  await run('npm', 'version', version);
  rmSync(join(root, 'node_modules'));
  for (const path of MANIFESTS)
    expect(JSON.parse(readFileSync(join(root, path), 'utf8')).version).toBe(version);
  expect((await run('git', 'status', '--porcelain')).stdout).toBe('');
}

test.for([claude, codex])(
  '$name: from a git URL, and an update keeps settings, taste and an open run',
  async (host) => {
    const origin = await makeOrigin();
    const installation = await installFromUrl(host, origin);
    const project = await makeProject(installation);
    const converse = () =>
      installation.converse(project.root, `${host.skillPrefix}refactor`, { hooks: false });

    const before = await converse();
    await before.tool('configure', { commitMessagePrefix: 'tidy' });
    await before.tool('taste_write', { content: NO_VAR });
    const { run } = await before.tool('run_start', { globs: [CLEANED, BROKEN] });
    const [file] = (await before.tool('run_next')).step.files;
    expect(file).toBe(CLEANED);
    await before.edit(join(project.root, file), EDITS[file].from, EDITS[file].to);
    expect(await before.stop()).toBe(true);

    await release(origin, '99.0.0');
    for (const command of UPDATE[host.command]) await installation.run(command.split(' '));

    const after = await converse();
    expect(await after.tool('status')).toMatchObject({
      settings: { commitMessagePrefix: 'tidy' },
      run: { id: run, attempt: { files: [file] } },
    });
    expect(await after.tool('taste_read')).toMatchObject({ content: NO_VAR });
    const answer = { summary: 'return the comparison', why: 'The branches repeated it.' };
    expect(await after.tool('attempt_commit', answer)).toMatchObject({ verdict: 'committed' });
    expect(await project.git('log', '-1', '--format=%B')).toMatch(
      new RegExp(`^tidy: .*Ratchet-Run: ${run}`, 's'),
    );
    expect((await after.tool('run_next')).step.brief).toContain(NEWS);
    expect(readdirSync(join(installation.scratch, 'cache/ratchet/launcher'))).toHaveLength(2);
  },
);
