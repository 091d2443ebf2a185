import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { claude } from './claude.ts';
import { codex } from './codex.ts';
import { type Installation, installHost, type Reply } from './installation.ts';
import { makeProject } from './project.ts';

const TARGETS = ['a', 'b', 'c', 'd', 'e'].map((name) => `src/${name}.js`);
const [FROM, TO] = ['exports.size = 1 + 1;', 'exports.size = 2;'];
const OVERRIDE = { 'model-override': 'gpt-6-sol', 'effort-override': 'XHIGH' };
const FILES = {
  ...Object.fromEntries(TARGETS.map((file) => [file, `${FROM}\n`])),
  'targets.jsonl': TARGETS.map((file, index) =>
    JSON.stringify({ description: `Fold ${file}`, files: [file], ...(index === 4 && OVERRIDE) }),
  ).join('\n'),
};
const CHECKS = ['--validation-command', 'node --check src/a.js', '--evidence=off'];

describe.each([claude, codex])('$name as the agent', (host) => {
  let installation: Installation;
  beforeAll(async () => {
    installation = await installHost(host);
  });
  afterAll(() => installation.remove());

  const answer = host.encode({ kind: 'answer', value: { summary: 'fold the sum', why: 'It is constant.' } });

  async function setUp() {
    const project = await makeProject(installation, FILES);
    const ratchet = async (args: string[], replies: Reply[], env?: object) => {
      const played = await installation.ratchet(project.root, ['run', '--json', ...args], replies, env);
      return { ...played, ...JSON.parse(played.stdout) };
    };
    return {
      project,
      ratchet,
      run: (args: string[], replies: Reply[], env?: object) =>
        ratchet(['--with', host.command, '--targets=targets.jsonl', ...CHECKS, ...args], replies, env),
      edit: (file: string) =>
        host.encode({ kind: 'edit', path: join(project.root, file), from: FROM, to: TO }),
    };
  }

  test('does five targets, and waits out a 429 in the first without using an attempt', async () => {
    const { project, run, edit } = await setUp();
    const limited = edit(TARGETS[0]).length;
    const { done, counts, usage, visits, requests, logs, stderr, exitCode } = await run(
      ['--effort=low', '--max-allowed-effort=high', '--max-attempts=1', '--show-agent-logs'],
      [
        ...edit(TARGETS[0]),
        { status: 429 },
        ...answer,
        ...TARGETS.slice(1).flatMap((file) => [...edit(file), ...answer]),
      ],
    );
    expect(counts, stderr).toMatchObject({ commits: 5, attempts: 5, failed: 0 });
    expect([done.reason, exitCode]).toEqual(['no-targets-left', 0]);
    expect(TARGETS.map(project.read)).toEqual(TARGETS.map(() => `${TO}\n`));
    expect(await project.git('status', '--porcelain')).toBe('');
    expect(stderr).toMatch(/^Edit .*src\/a\.js/m);

    const waiting = eventsIn(logs).filter(({ type }) => type === 'waiting');
    expect(waiting).toHaveLength(1);
    expect(requests[limited + 1].at).toBeGreaterThanOrEqual(Date.parse(waiting[0].until));
    expect(JSON.stringify(requests[limited + 1].body)).toContain('An earlier try at this step was cut off');

    expect(JSON.stringify(requests[0].body)).toContain('"effort":"low"');
    expect(requests.at(-1).body.model).toBe('gpt-6-sol');
    expect(JSON.stringify(requests.at(-1).body)).toContain('"effort":"high"');

    // The scripted model counts one token each way for a reply.
    expect(usage.calls).toBe(6);
    expect(visits[1].usage).toMatchObject({ calls: 1, inputTokens: limited + 1, outputTokens: limited + 1 });
    expect(usage.costUsd > 0).toBe(host === claude);
  });

  test('stops at a usage limit that outlasts --until, and at a 401 when it is resumed', async () => {
    const { project, run, ratchet, edit } = await setUp();
    const reset = new Date(Date.now() + 2 * 3600_000).setSeconds(30, 0);
    const limit = host.usageLimit(reset / 1000);
    const stopped = await run(['--until=1h'], [...edit(TARGETS[1]), limit], {
      ...host.subscription,
      TZ: 'Asia/Tokyo',
    });
    expect(stopped, stopped.stderr).toMatchObject({
      exitCode: 0,
      done: { reason: 'usage-limit' },
      counts: { failed: 0 },
    });
    const nextTry = new Date(host === codex ? reset + 30_000 : reset);
    expect(stopped.done.message).toContain(nextTry.toLocaleTimeString('en-GB', { timeZone: 'Asia/Tokyo' }));
    expect(stopped.requests).toHaveLength(edit(TARGETS[1]).length + 1);
    // That file was no target, and the agent never named it.
    expect(await project.git('status', '--porcelain')).toBe('');

    const refused = await ratchet(['--resume'], [{ status: 401 }], { CLAUDE_CODE_MAX_RETRIES: '10' });
    expect(refused).toMatchObject({
      exitCode: 1,
      run: stopped.run,
      done: { reason: 'host-unavailable', message: expect.stringMatching(/`(claude auth|codex) login`/) },
      visits: [{ target: TARGETS[0], outcome: 'interrupted' }],
    });
    expect(refused.requests.length).toBeLessThan(5);
  });

  test('rolls back after a hang and after a malformed answer, and leaves no process', async () => {
    const { project, run, edit } = await setUp();
    let hung: string[] = [];
    const hang = () => {
      hung = agentsIn(project.root);
    };
    const { visits, counts, stderr } = await run(
      ['--agent-silence-timeout=6', '--max-attempts=1', '--max-refactors=2'],
      [
        ...edit(TARGETS[0]),
        hang,
        ...edit(TARGETS[1]),
        ...host.encode({ kind: 'say', text: '{"summary": "fold' }),
      ],
    );
    expect(visits, stderr).toMatchObject([
      { outcome: 'failed', snapshot: expect.any(String), problems: [{ code: 'agent-timeout' }] },
      { outcome: 'failed', snapshot: expect.any(String), problems: [{ code: 'bad-answer' }] },
    ]);
    expect(counts.commits).toBe(0);
    expect(await project.git('status', '--porcelain')).toBe('');
    if (process.platform === 'linux') expect(hung.length).toBeGreaterThan(1);
    expect(agentsIn(project.root)).toEqual([]);
  });

  test('is found logged out before any run starts', async () => {
    const { project, run } = await setUp();
    const { error, next, exitCode } = await run([], [], {
      ANTHROPIC_API_KEY: undefined,
      CODEX_HOME: project.root,
    });
    expect([error.code, exitCode]).toEqual(['logged-out', 1]);
    expect(next).toMatch(/(claude auth|codex) login$/);
    expect(readdirSync(join(project.root, '.git'))).not.toContain('ratchet');
  });

  test.runIf(host === claude)('is stopped within a step by --max-cost', async () => {
    const { project, run, edit } = await setUp();
    const { done, usage, exitCode, requests } = await run(['--max-cost=0.000001'], edit(TARGETS[0]));
    expect([done.reason, exitCode, requests.length]).toEqual(['max-cost', 0, 1]);
    expect(usage.costUsd).toBeGreaterThan(0);
    expect(await project.git('status', '--porcelain')).toBe('');
  });
});

function eventsIn(logs: string) {
  return readFileSync(join(logs, 'events.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** The processes that carry the mark of an agent in this project. */
function agentsIn(root: string): string[] {
  return (process.platform === 'linux' ? readdirSync('/proc') : []).filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`).includes(`RATCHET_AGENT_IN=${root}`);
    } catch {
      return false;
    }
  });
}
