import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withPrograms } from '../support/programs.ts';
import { CHECK, makeProject, TOKEN } from '../support/project.ts';
import { openAttempt } from '../support/server.ts';

const settings = (values = {}) => ({
  '.ratchet/config.json': JSON.stringify({ validationCommand: CHECK, ...values }),
});

async function doctor(project, ...args: string[]) {
  const { stdout, exitCode } = await project.ratchet('doctor', '--json', ...args);
  const { ok, checks } = JSON.parse(stdout);
  expect(exitCode).toBe(ok ? 0 : 1);
  const about = (wanted: string) =>
    checks
      .filter(({ subject }) => subject === wanted)
      .map(({ status, message, mend = '' }) => `${status}: ${message} ${mend}`.trim())
      .join('\n');
  return { ok, about };
}

test('a sound project passes, with its checks run, and a missing host is only a note', async () => {
  const project = withPrograms(makeProject(settings()), { claude: 'echo "2.1.353 (Claude Code)"' });
  const { stdout, exitCode } = await project.ratchet('doctor');
  expect(stdout.split('\n')).toEqual([
    `ok     node        Node ${process.versions.node}`,
    expect.stringMatching(/^ok {5}git {9}git \d+\.\d+/),
    `ok     repository  ${project.root}, on main`,
    'ok     hosts       Claude Code 2.1.353',
    'note   hosts       codex is not on your PATH.',
    '                   For --with codex, install it: npm install -g @openai/codex',
    `ok     state       ${project.path('.git/ratchet')}`,
    `ok     settings    ${project.path('.ratchet/config.json')}`,
    'ok     taste       The default',
    'ok     validation  sh check.sh (exit 0)',
    'No errors.',
  ]);
  expect([exitCode, project.validations(), project.dirty()]).toEqual([0, [project.root], []]);
});

test('with no host at all, it names the way to bring another agent', async () => {
  const { ok, about } = await doctor(withPrograms(makeProject(settings())));
  expect([ok, about('hosts')]).toEqual([true, expect.stringContaining('--agent-command')]);
});

test('every fault is named at once, each with its cure', async () => {
  const project = makeProject({
    ...settings({ with: 'codex', validationCommand: 'no-such-runner' }),
    '.ratchet/taste.md': '---\nrules: [{ id: a }]\n---\n',
  });
  withPrograms(project, {
    claude: 'echo "bad interpreter" >&2; exit 1',
    codex: '[ "$1" = login ] && echo "Not logged in" || echo "codex-cli 0.177.3"',
  });
  project.git('switch', '--detach');
  project.write('.git/ratchet/validation.json', '{"torn');
  const { ok, about } = await doctor(project);
  expect(ok).toBe(false);
  expect(about('repository')).toMatch(/^error: HEAD is detached.*git switch -c/);
  expect(about('hosts')).toMatch(/^note: .*bad interpreter.*\nerror: Codex is not logged in.*codex login$/);
  expect(about('state')).toMatch(/^note: .*validation.json was corrupt and is set aside/);
  expect(about('taste')).toMatch(/^error: .*taste.md.*ratchet taste/);
  expect(about('validation')).toMatch(
    /^error: no-such-runner \(exit 127\).*Install the project's dependencies/,
  );
});

test('broken settings and state of a later release are errors, and stay as they are', async () => {
  const project = withPrograms(makeProject(settings({ maxAttempts: 'many' })));
  project.write('.git/ratchet/current-run.json', '{"version": 2}');
  const { about } = await doctor(project);
  expect(about('settings')).toMatch(/^error: .*config.json:1: "maxAttempts"/);
  expect(about('state')).toMatch(/^error: .*format version 2.*Update Ratchet/);
  expect(project.read('.git/ratchet/current-run.json')).toBe('{"version": 2}');
});

test("a crashed run is named, and neither it nor its attempt's edits are touched", async () => {
  const { project, server, started } = await openAttempt(makeProject(settings()));
  project.append(TOKEN, '// half done');
  await server.kill();
  const { ok, about } = await doctor(withPrograms(project));
  expect(about('state')).toContain(
    `${started.run} is open, and its process is gone. \`ratchet run --resume\``,
  );
  expect([ok, project.dirty(), project.validations().length]).toEqual([true, [` M ${TOKEN}`], 1]);
});

test('outside a repository it checks the machine, unless a repository was named', async () => {
  const project = withPrograms(makeProject(settings()));
  const outside = withSameEnvironment(project, project.outside);
  const { ok, about } = await doctor(outside);
  expect([ok, about('validation')]).toEqual([true, '']);
  expect(about('repository')).toMatch(/^note: .*git init/);
  expect((await doctor(outside, '--repo-root', '.')).ok).toBe(false);
  const named = await doctor(outside, '--repo-root', project.root, '--no-validate');
  expect([named.about('validation'), project.validations()]).toEqual(['ok: sh check.sh (not run)', []]);
});

test('an old Node, an old or missing git, and a folder that cannot be made are errors', async () => {
  const project = withPrograms(makeProject(), { git: 'echo "git version 2.9.5 (Apple Git-1)"' });
  const older = 'Object.defineProperty(process.versions, "node", { value: "20.9.0" });';
  project.env.NODE_OPTIONS = `--require=${project.writeOutside('older.cjs', older)}`;
  project.env.XDG_DATA_HOME = project.writeOutside('a-file', '');
  const { about } = await doctor(project);
  expect(about('node')).toBe('error: Node 20.9.0 is too old. Install Node 20.17 or later.');
  expect(about('git')).toBe('error: git 2.9.5 is too old. Install git 2.32 or later.');
  expect(about('state')).toMatch(/^error: .*cannot be written \(ENOTDIR.*XDG_DATA_HOME/);
  rmSync(join(project.env.PATH, 'git'));
  expect((await doctor(project)).about('git')).toMatch(/^error: git is not on your PATH. Install git/);
});

function withSameEnvironment(project, folder: string) {
  return Object.assign(project.at(folder), { env: project.env });
}
