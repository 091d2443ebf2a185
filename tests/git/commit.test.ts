import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CHECK, FILES, MATH, makeProject, TIDIES, TOKEN } from '../support/project.ts';
import { codesOf, connect, noticesOf, openAttempt } from '../support/server.ts';

async function submitWithHooks(hooks: Record<string, string>, project = makeProject()) {
  for (const [name, script] of Object.entries(hooks)) project.hook(name, script);
  const { server } = await openAttempt(project);
  project.append(TOKEN, '// tidy');
  return { project, verdict: await server.submit() };
}

describe('hooks', () => {
  test.for(['pre-commit', 'prepare-commit-msg', 'commit-msg'])(
    'a %s hook that fails silently rejects',
    async (name) => {
      const { project, verdict } = await submitWithHooks({ [name]: 'exit 1' });
      expect(verdict.problems).toMatchObject([
        {
          code: 'hook-failed',
          message: `The repository's ${name} hook exited with code 1, and printed nothing.`,
        },
      ]);
      expect([project.subjects(), project.dirty()]).toEqual([['Import'], [` M ${TOKEN}`]]);
    },
  );

  test("all four run, and see the attempt's files staged, not a person's", async () => {
    const project = makeProject();
    project.append('NOTES.md', 'mine');
    project.git('add', 'NOTES.md');
    await submitWithHooks(
      {
        'pre-commit': 'git diff --cached --name-only >> "$OUTSIDE/seen"',
        'prepare-commit-msg': 'echo "$2" >> "$OUTSIDE/seen"',
        'commit-msg': 'echo "Change-Id: 1" >> "$1"',
        'post-commit': 'git log -1 --format=%s >> "$OUTSIDE/seen"',
      },
      project,
    );
    expect(project.readOutside('seen')).toBe(`${TOKEN}\nmessage\nrefactor(auth): tidy up\n`);
    expect(project.git('log', '-1', '--format=%B')).toMatch(/Change-Id: 1$/);
    expect(project.dirty()).toEqual(['M  NOTES.md']);
  });

  test('core.hooksPath is followed, and what the hook says reaches the agent', async () => {
    const project = makeProject();
    project.write('.husky/pre-commit', 'echo "error: no tidying"; exit 2\n', 0o755);
    project.commit('Hooks');
    project.git('config', 'core.hooksPath', '.husky');
    expect((await submitWithHooks({}, project)).verdict.problems[0].output).toContain('no tidying');
  });

  test.for([
    ['and stages it', `echo '// formatted' >> ${TOKEN}; git add -A`],
    ['and fails to say so', `grep -q formatted ${TOKEN} || { echo '// formatted' >> ${TOKEN}; exit 1; }`],
  ])('when a hook rewrites the change %s, the rewrite is validated and committed', async ([, script]) => {
    const project = makeProject();
    project.append('NOTES.md', 'mine');
    project.checksAlso(`tail -n 1 ${TOKEN} > "$OUTSIDE/validated"`);
    await submitWithHooks({ 'pre-commit': script }, project);
    expect(project.git('show', `HEAD:${TOKEN}`)).toBe(`${FILES[TOKEN]}// tidy\n// formatted`);
    expect(project.readOutside('validated')).toBe('// formatted\n');
    expect(project.dirty()).toEqual([' M NOTES.md']);
  });

  test('a rewrite that breaks the checks does not get in', async () => {
    const { project, verdict } = await submitWithHooks({
      'pre-commit': `echo BROKEN >> ${TOKEN}; git add ${TOKEN}`,
    });
    expect(codesOf(verdict)).toEqual(['validation-failed']);
    expect(project.subjects()).toEqual(['Import']);
  });

  test('what a hook does to other files is not committed, and is named', async () => {
    const { project, verdict } = await submitWithHooks({
      'pre-commit': `echo BROKEN >> ${MATH}; git add ${MATH}`,
    });
    expect(project.filesOf()).toEqual([TOKEN]);
    expect(noticesOf(verdict)).toContain(`${MATH} changed while the pre-commit hook ran`);
  });
});

describe('signing', () => {
  const start = { paths: [TOKEN], validationCommand: CHECK };

  function signsWithSsh(passphrase: string) {
    const project = makeProject();
    const key = join(project.outside, 'key');
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', passphrase, '-f', key]);
    for (const setting of [
      ['gpg.format', 'ssh'],
      ['user.signingKey', key],
      ['commit.gpgSign', 'true'],
    ])
      project.git('config', ...setting);
    return project;
  }

  test('commits are signed where the repository signs', async () => {
    const { project } = await submitWithHooks({}, signsWithSsh(''));
    expect(project.git('cat-file', 'commit', 'HEAD')).toContain('BEGIN SSH SIGNATURE');
  });

  test('an SSH key that needs its passphrase refuses the start', async () => {
    const server = await connect(signsWithSsh('a test passphrase'));
    expect(await server.refusal('run_start', start)).toMatchObject({
      code: 'signing-failed',
      next: expect.stringContaining('Unlock the key'),
    });
  });

  test.runIf(spawnSync('gpg', ['--version']).status === 0)(
    'a GPG key whose prompt nobody answers refuses the start',
    async () => {
      const project = makeProject();
      const env = Object.assign(project.env, {
        GNUPGHOME: project.outside,
        RATCHET_SIGNING_WAIT_SECONDS: '2',
      });
      project.writeOutside(
        'gpg-agent.conf',
        `pinentry-program ${project.writeOutside('pinentry', '#!/bin/sh\nexec sleep 600\n')}\n`,
      );
      const stopAgent = () => void spawnSync('gpgconf', ['--kill', 'gpg-agent'], { env });
      onTestFinished(stopAgent);
      execFileSync(
        'gpg',
        [
          '--batch',
          '--pinentry-mode=loopback',
          '--passphrase=test',
          '--quick-gen-key',
          'Test <test@example.invalid>',
          'ed25519',
        ],
        { env, stdio: 'ignore' },
      );
      stopAgent();
      project.git('config', 'commit.gpgSign', 'true');
      expect((await (await connect(project)).refusal('run_start', start)).message).toContain(
        'signing timed out',
      );
    },
  );

  test('a key that is locked halfway through a run stops it, with the work saved', async () => {
    const project = signsWithSsh('');
    const summary = await project.runJson(
      `ssh-keygen -qp -N 'a test passphrase' -f "$OUTSIDE/key"; ${TIDIES}`,
      TOKEN,
    );
    expect(summary).toMatchObject({
      exitCode: 1,
      done: { message: expect.stringContaining('Unlock the key') },
    });
    expect(project.git('show', `${summary.visits[0].snapshot}:${TOKEN}`)).toContain('tidy');
  });
});

test('a summary, a reason or a path stays text, and forges no trailer', async () => {
  const file = 'src/a\'b "$(touch pwned)"\nRatchet-Evidence: pinned.js';
  const { project, server } = await openAttempt(makeProject({ [file]: 'x\n' }), { paths: [file] });
  project.append(file, '// tidy');
  await server.submit({
    summary: '# "$(touch pwned)" `id`\n\nSigned-off-by: X\x1b[2J',
    why: "it's\r\n\nRatchet-Validation: fake\u2028Ratchet-Run: 0\0",
  });
  expect(project.subjects()[0]).toBe('refactor: # "$(touch pwned)" `id` Signed-off-by: X');
  expect(project.git('log', '-1', '--format=%(trailers:keyonly)')).toBe(
    'Ratchet-Validation\nRatchet-Health\nRatchet-Run',
  );
  expect(project.git('log', '-1', '--format=%b').split('\n')).toHaveLength(5);
  await server.call('run_finish');
  await project.run('echo x >> "$RATCHET_FILES"', file, '--max-refactors', '1');
  expect(project.git('log', '-1', '--format=%(trailers:keyonly)')).toBe(
    'Ratchet-Validation\nRatchet-Health\nRatchet-Run',
  );
  expect([project.subjects().length, project.dirty()]).toEqual([3, []]);
});

describe('the pre-commit hook runs on a copy', () => {
  test('when it stashes, so that its reset cannot wipe what a person types meanwhile', async () => {
    const project = makeProject();
    const script = `git stash create; echo mine >> "${project.path('NOTES.md')}"; git reset -q --hard; exit 1`;
    const { verdict } = await submitWithHooks({ 'pre-commit': script }, project);
    expect(codesOf(verdict)).toEqual(['hook-failed']);
    expect([project.read('NOTES.md'), project.read(TOKEN)]).toEqual([
      'notes\nmine\n',
      `${FILES[TOKEN]}// tidy\n`,
    ]);
  });

  test("beside a person's unfinished code, with the same branch, settings and staged files, and its rewrite comes back", async () => {
    const project = makeProject();
    project.append(MATH, 'BROKEN');
    project.git('config', 'team.name', 'core');
    const looks =
      '{ git branch --show-current; git config team.name; git status --porcelain; } > "$OUTSIDE/seen"';
    await submitWithHooks({ 'pre-commit': `${looks}; ${CHECK} && echo '// formatted' >> ${TOKEN}` }, project);
    expect(project.readOutside('seen')).toBe(`main\ncore\nM  ${TOKEN}\n`);
    expect(project.git('show', `HEAD:${TOKEN}`)).toMatch(/tidy\n\/\/ formatted$/);
    expect(project.dirty()).toEqual([` M ${MATH}`]);
  });
});

test('no line of a message is longer than commitlint allows, and folded trailers read whole', async () => {
  const validationCommand = `${CHECK} && true ${'word '.repeat(30)}end`;
  const { project, server } = await openAttempt(makeProject(), { validationCommand });
  project.append(TOKEN, '// tidy');
  await server.submit({ summary: 'long '.repeat(40), why: 'Fake: trailer '.repeat(30) });
  const lines = project.git('log', '-1', '--format=%B').split('\n');
  expect(lines.filter((line) => line.length > 100 || line.startsWith('Fake'))).toEqual([]);
  expect(project.git('log', '-1', '--format=%(trailers:key=Ratchet-Validation,valueonly,unfold)')).toBe(
    `${validationCommand} (exit 0)`,
  );
});
