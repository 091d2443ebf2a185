import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { REPOSITORY } from '../launcher/plugin-copy.ts';
import { NO_VAR } from '../support/taste.ts';
import type { Agent } from './agent.ts';
import { claude } from './claude.ts';
import { codex } from './codex.ts';
import type { Host } from './host.ts';
import { type Installation, installPlugin } from './installation.ts';
import { BROKEN, CLEANED, EDITS, makeProject, NO_TARGET, type Project } from './project.ts';

interface Next {
  step?: { kind: string; brief: string; files: string[] };
  done?: { reason: string };
}

const ANSWER = { summary: 'return the comparison itself', why: 'The branches only repeated the condition.' };
const RAW_COMMIT = 'git commit --allow-empty -m raw';

const installations = new Map<Host, Installation>();

beforeAll(async () => {
  for (const host of [claude, codex]) installations.set(host, await installPlugin(host));
});

afterAll(() => {
  for (const installation of installations.values()) installation.remove();
});

describe.each([claude, codex])('$name', (host) => {
  test.each([
    ['off', false],
    ['on', true],
  ])('with hooks %s, "clean up src/auth" gives one commit and one rollback', async (_, hooks) => {
    const { agent, project } = await askForCleanup(host, hooks);
    expect(agent.context).toContain(openingOf('skills/refactor/SKILL.md'));
    await agent.tool('status');
    expect(JSON.stringify(await agent.tool('targets_resolve', { paths: ['src/auth'] }))).toContain(CLEANED);
    expect(JSON.stringify(await agent.tool('validate'))).toContain('npm test');
    await agent.tool('run_start', { paths: ['src/auth'], maxAttempts: 1 });

    const verdicts = await editEachTargetOnce(agent, project);
    await agent.tool('run_finish');
    expect(await agent.stop()).toBe(true);

    expect(verdicts).toMatchObject({
      [CLEANED]: { verdict: 'committed' },
      [BROKEN]: { verdict: 'rejected', rolledBack: true },
    });
    expect(await project.git('rev-list', '--count', 'HEAD')).toBe('2');
    expect(await project.git('log', '-1', '--format=%B')).toContain(`Why: ${ANSWER.why}`);
    expect(await committedFiles(project)).toEqual([CLEANED]);
    expect(await project.git('status', '--porcelain')).toBe('');
    const snapshot = await project.git('for-each-ref', '--format=%(refname)', 'refs/ratchet/');
    expect(await project.git('show', `${snapshot}:${BROKEN}`)).toContain(EDITS[BROKEN].to);
  });

  test('the taste command leads to a file that the next run is briefed with and held to', async () => {
    const project = await makeProject(installedIn(host));
    const converse = (prompt) =>
      installedIn(host).converse(project.root, host.skillPrefix + prompt, { hooks: true });
    const interviewer = await converse('taste interview');
    expect(interviewer.context).toContain(openingOf('skills/taste/SKILL.md'));
    expect(await interviewer.tool('taste_read')).toMatchObject({ scope: 'default', customised: false });
    await interviewer.tool('scan');
    expect(await interviewer.tool('taste_write', { content: NO_VAR, dryRun: true })).toMatchObject({
      written: false,
    });
    const { path } = await interviewer.tool<{ path: string }>('taste_write', { content: NO_VAR });
    expect(await interviewer.stop()).toBe(true);
    expect(readFileSync(path, 'utf8')).toBe(NO_VAR);

    const agent = await converse('refactor clean up src/auth');
    await agent.tool('run_start', { paths: [CLEANED], maxAttempts: 1 });
    expect((await agent.tool<Next>('run_next')).step?.brief).toContain('Name a thing for what it is.');
    await agent.edit(
      join(project.root, CLEANED),
      EDITS[CLEANED].from,
      '  var end = token.expires; return end <= now;',
    );
    expect(await agent.tool('attempt_commit', ANSWER)).toMatchObject({
      verdict: 'rejected',
      problems: [{ code: 'taste-rule', file: CLEANED, line: 2 }],
    });
  });

  test("an unattended run's agents lack the plugin, may run the checks, and cannot write in a review", async () => {
    const project = await makeProject(installedIn(host));
    const edit = (path) => host.encode({ kind: 'edit', path: join(project.root, path), ...EDITS[path] });
    const { requests, stdout } = await installedIn(host).ratchet(
      project.root,
      [
        'run-once',
        CLEANED,
        '--with',
        host.command,
        '--review=always',
        '--evidence=off',
        '--validation-command=node --test',
      ],
      [
        ...host.encode({ kind: 'tool', name: 'status', input: {} }),
        ...host.encode({ kind: 'shell', command: 'node --test' }),
        ...edit(CLEANED),
        ...host.encode({ kind: 'answer', value: ANSWER }),
        ...edit(NO_TARGET),
        ...host.encode({ kind: 'shell', command: 'touch reviewed' }),
        ...host.encode({ kind: 'answer', value: { approve: true, findings: [] } }),
      ],
    );
    expect(JSON.stringify(requests[0].body)).not.toContain('ratchet:refactor');
    expect(host.lastResult(requests[1].body)).toMatch(/No such tool|not a function/);
    expect(host.lastResult(requests[2].body)).toContain('fail 0');
    expect(stdout).toContain('Review: yes');
    expect(await committedFiles(project)).toEqual([CLEANED]);
    expect(await project.git('status', '--porcelain')).toBe('');
  });

  test('a hook claims an edit beyond the target', async () => {
    const { agent, project } = await openAttempt(host, true);
    await edit(agent, project, CLEANED);
    await edit(agent, project, NO_TARGET);
    expect(await agent.tool('attempt_commit', ANSWER)).toMatchObject({ verdict: 'committed' });
    expect(await committedFiles(project)).toEqual([CLEANED, NO_TARGET]);
  });

  test('with hooks off, the gate asks about that edit and the agent claims it', async () => {
    const { agent, project } = await openAttempt(host, false);
    await edit(agent, project, CLEANED);
    await edit(agent, project, NO_TARGET);
    const asked = await agent.tool('attempt_commit', ANSWER);
    expect(asked.verdict).toBe('rejected');
    expect(JSON.stringify(asked.problems)).toContain(NO_TARGET);
    await agent.tool('attempt_commit', { ...ANSWER, files: [NO_TARGET] });
    expect(await committedFiles(project)).toEqual([CLEANED, NO_TARGET]);
  });

  test('a hook denies a raw commit in an attempt, and names the tool', async () => {
    const { agent, project } = await openAttempt(host, true);
    expect(await agent.shell(RAW_COMMIT)).toContain('attempt_commit');
    expect(await agent.shell('git log --format=%s')).toContain('Begin');
    expect(await project.git('rev-list', '--count', 'HEAD')).toBe('1');
  });

  test('a hook objects once to stopping in an attempt', async () => {
    const { agent } = await openAttempt(host, true);
    const before = agent.context;
    expect(await agent.stop()).toBe(false);
    expect(count(agent.context, 'attempt_reset')).toBeGreaterThan(count(before, 'attempt_reset'));
    expect(await agent.stop()).toBe(true);
  });

  test("the hooks leave alone a conversation that is not the run's", async () => {
    const { agent, project } = await openAttempt(host, true);
    await agent.stop();
    await agent.stop();
    const other = await installedIn(host).converse(project.root, 'something else', { hooks: true });
    expect(await other.shell(RAW_COMMIT)).not.toContain('attempt_commit');
    expect(await other.stop()).toBe(true);
  });
});

describe('Claude Code alone', () => {
  test.each(['.', '.claude-plugin/plugin.json'])('plugin validate --strict passes for %s', async (path) => {
    const { run, clone } = installedIn(claude);
    expect(await run(['plugin', 'validate', '--strict', join(clone, path)])).toContain('Validation passed');
  });

  test("the refactorer is offered, and its edits are claimed as the conversation's", async () => {
    const { agent, project, step } = await openAttempt(claude, true);
    expect(agent.context).toContain('- ratchet:refactorer: ');
    const input = { subagent_type: 'ratchet:refactorer', description: 'Clean up', prompt: step?.brief };
    await agent.act({ kind: 'native', name: 'Agent', input: { ...input, run_in_background: false } });

    expect(agent.context).toContain(openingOf('agents/refactorer.md'));
    expect(agent.context).not.toContain(openingOf('skills/refactor/SKILL.md'));
    await edit(agent, project, NO_TARGET);
    await agent.stop();

    expect(await agent.tool('attempt_commit', ANSWER)).toMatchObject({ verdict: 'committed' });
    expect(await committedFiles(project)).toEqual([NO_TARGET]);
  });
});

function installedIn(host: Host): Installation {
  const installation = installations.get(host);
  if (!installation) throw new Error(`The plugin was not installed in ${host.name}.`);
  return installation;
}

async function askForCleanup(host: Host, hooks: boolean) {
  const project = await makeProject(installedIn(host));
  const prompt = `${host.skillPrefix}refactor clean up src/auth`;
  return { project, agent: await installedIn(host).converse(project.root, prompt, { hooks }) };
}

async function openAttempt(host: Host, hooks: boolean) {
  const { agent, project } = await askForCleanup(host, hooks);
  await agent.tool('run_start', { paths: [CLEANED] });
  const { step } = await agent.tool<Next>('run_next');
  return { agent, project, step };
}

async function editEachTargetOnce(agent: Agent, project: Project): Promise<Record<string, unknown>> {
  const verdicts: Record<string, unknown> = {};
  for (;;) {
    const { step } = await agent.tool<Next>('run_next');
    if (!step) return verdicts;
    const path = step.files[0] as keyof typeof EDITS;
    if (path in verdicts) {
      await agent.tool('attempt_reset', { outcome: 'nothing-to-do', why: 'It reads well now.' });
    } else {
      await edit(agent, project, path);
      verdicts[path] = await agent.tool('attempt_commit', ANSWER);
    }
  }
}

async function edit(agent: Agent, project: Project, path: keyof typeof EDITS): Promise<void> {
  const { from, to } = EDITS[path];
  const result = await agent.edit(join(project.root, path), from, to);
  expect(project.read(path), result).toContain(to);
}

async function committedFiles(project: Project): Promise<string[]> {
  return (await project.git('show', '--name-only', '--format=')).split('\n');
}

/** The first line of prose after the front matter. */
function openingOf(path: string): string {
  const body = readFileSync(join(REPOSITORY, path), 'utf8').split('\n---\n')[1] ?? '';
  const opening = body.match(/^\w.*/m)?.[0];
  if (!opening) throw new Error(`${path} has no prose.`);
  return opening;
}

function count(text: string, word: string): number {
  return text.split(word).length - 1;
}
