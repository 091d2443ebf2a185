import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { gitCalls } from '../../hooks/lib/git-calls.mjs';
import { REPOSITORY } from '../launcher/plugin-copy.ts';
import { MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { connect, openAttempt } from '../support/server.ts';

const { hooks } = JSON.parse(readFileSync(join(REPOSITORY, 'hooks/hooks.json'), 'utf8'));

/** Fires an event as a host does: each hook whose matcher fits, through the shell. */
async function fire(project, event, input) {
  const matching = hooks[event].filter(({ matcher = '' }) =>
    new RegExp(matcher).test(input.matches ?? input.tool_name ?? ''),
  );
  for (const { command } of matching.flatMap((entry) => entry.hooks)) {
    const payload = JSON.stringify({
      session_id: 'owner',
      cwd: project.path('src'),
      hook_event_name: event,
      ...input,
    });
    const { stdout } = await execa(command, {
      shell: true,
      input: payload,
      env: { CLAUDE_PLUGIN_ROOT: REPOSITORY },
    });
    if (stdout) return JSON.parse(stdout);
  }
}

async function ownedAttempt(project = makeProject()) {
  const opened = await openAttempt(project);
  await fire(project, 'PostToolUse', { tool_name: 'mcp__plugin_ratchet_ratchet__run_next', tool_input: {} });
  const denial = async (command, more = {}) =>
    (await fire(project, 'PreToolUse', { tool_name: 'Bash', tool_input: { command }, ...more }))
      ?.hookSpecificOutput.permissionDecisionReason;
  return { ...opened, denial };
}

test('raw git is denied in an attempt, naming the tool to use, for the owner alone', async () => {
  const { project, server, denial } = await ownedAttempt();
  expect(await denial('git add -A && git commit -m x')).toContain('attempt_commit');
  for (const command of ['git reset --hard', 'git clean -fd', 'git stash'])
    expect(await denial(command)).toContain('attempt_reset');
  for (const command of ['git diff', 'git stash list', 'git clean -nd', `git -C ${project.outside} commit`])
    expect(await denial(command)).toBeUndefined();
  expect(await denial('git commit', { session_id: 'other' })).toBeUndefined();
  await server.call('attempt_reset', { outcome: 'give-up' });
  expect(await denial('git commit')).toBeUndefined();
});

test("a run in a worktree is guarded there, and the person's checkout stays free", async () => {
  const project = makeProject();
  const server = await connect(project);
  const { worktree } = await server.start({ worktree: true });
  await server.call('run_next');
  await fire(project, 'PostToolUse', { tool_name: 'mcp__ratchet__run_next', tool_input: {} });
  const bash = (command) => fire(project, 'PreToolUse', { tool_name: 'Bash', tool_input: { command } });
  expect(JSON.stringify(await bash(`cd '${worktree}' && git commit`))).toContain('attempt_commit');
  expect(await bash('git commit')).toBeUndefined();
  expect(await fire(project, 'Stop', {})).toMatchObject({ decision: 'block' });
});

test('a start that was refused does not make its conversation the owner', async () => {
  const { project, server, denial } = await ownedAttempt();
  await fire(project, 'PostToolUse', {
    session_id: 'other',
    tool_name: 'mcp__ratchet__run_start',
    tool_input: {},
    tool_response: await server.raw('run_start'),
  });
  expect(await denial('git commit')).toBeDefined();
});

test.each([
  ['GIT_AUTHOR_NAME="a b" /usr/bin/git -c a=b --no-pager commit', ['commit']],
  ['bash -lc "cd x; git stash && git \\\n reset"', ['stash', 'reset']],
  ['if true; then (env git clean -f); fi', ['clean']],
  ['echo "git commit"; grep -r \'git reset\' . | git log --grep commit', ['log']],
  ["cat > x <<'END'\ngit commit\nEND\ngit status", ['status']],
])('git is found in %j', (line, subcommands) => {
  expect(gitCalls(line, '/').map(({ subcommand }) => subcommand)).toEqual(subcommands);
});

test("the owner's edits are claims, in either host's form; another conversation's are not", async () => {
  const { project, server } = await ownedAttempt();
  for (const file of [SESSION, MATH, 'src/new.js']) project.append(file, '// edit');
  project.append(TOKEN, "require('./session');\nrequire('../new');");
  await fire(project, 'PostToolUse', { tool_name: 'Edit', tool_input: { file_path: project.path(SESSION) } });
  await fire(project, 'PostToolUse', {
    matches: 'Edit',
    tool_name: 'apply_patch',
    tool_input: { command: '*** Begin Patch\n*** Add File: new.js\n+x\n*** End Patch' },
  });
  await fire(project, 'PostToolUse', {
    session_id: 'other',
    tool_name: 'Write',
    tool_input: { file_path: project.path(MATH) },
  });
  expect((await server.submit()).problems).toMatchObject([{ code: 'unclaimed-change', file: MATH }]);
  await server.submit({ foreign: [MATH] });
  expect(project.filesOf()).toEqual([SESSION, TOKEN, 'src/new.js']);
});

test('an edit of a file with uncommitted work is denied before it happens', async () => {
  const project = makeProject();
  project.append(MATH, '// mine');
  await ownedAttempt(project);
  const edit = (file) =>
    fire(project, 'PreToolUse', { tool_name: 'Edit', tool_input: { file_path: project.path(file) } });
  expect((await edit(MATH)).hookSpecificOutput.permissionDecision).toBe('deny');
  expect(await edit(TOKEN)).toBeUndefined();
});

test('stopping with an attempt open is objected to once', async () => {
  const { project } = await ownedAttempt();
  expect(await fire(project, 'Stop', { session_id: 'other' })).toBeUndefined();
  expect(await fire(project, 'Stop', { stop_hook_active: true })).toBeUndefined();
  expect(await fire(project, 'Stop', {})).toMatchObject({
    decision: 'block',
    reason: expect.stringContaining('attempt_commit'),
  });
  expect(await fire(project, 'Stop', {})).toBeUndefined();
});

test('with no run, or with state that cannot be read, hooks keep silent', async () => {
  const project = makeProject();
  const input = { tool_name: 'Bash', tool_input: { command: 'git commit' } };
  expect(await fire(project, 'PreToolUse', input)).toBeUndefined();
  project.write('.git/ratchet/current-run.json', '{');
  expect(await fire(project, 'PreToolUse', input)).toBeUndefined();
});
