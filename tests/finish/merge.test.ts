import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { offline, onFeature, refsOf, shell, tidied } from './runs.ts';

test("a worktree's run is offered, and fast-forwarded into a dirty checkout with no work lost", async () => {
  const { project, workplace, branch, finish, refusal } = await tidied(makeProject(), { worktree: true });
  project.append(SESSION, '// staged, and BROKEN');
  project.git('add', SESSION);
  project.append(TOKEN, '// mine');
  project.hook('post-merge', 'echo "$1" > "$OUTSIDE/post-merge"');

  const offered = await finish('offer');
  expect(offered).toMatchObject({ branch, baseBranch: 'main', commits: 2, validation: { passed: true } });
  expect(offered.choices.map(({ choice }) => choice)).toEqual(['merge', 'keep', 'discard']);
  expect(existsSync(workplace.root)).toBe(false);

  const refs = refsOf(project);
  expect(await refusal('merge')).toMatchObject({
    code: 'uncommitted-work',
    message: expect.stringContaining(TOKEN),
  });
  expect([refsOf(project), project.read(TOKEN).endsWith('// mine\n')]).toEqual([refs, true]);

  project.git('checkout', TOKEN);
  const [tip, validations] = [project.git('rev-parse', branch), project.validations().length];
  expect(await finish('merge')).toMatchObject({ did: 'merged', head: tip });
  expect(project.validations()).toHaveLength(validations + 1);
  expect([project.head(), project.dirty(), project.git('branch')]).toEqual([
    tip,
    [`M  ${SESSION}`],
    '* main',
  ]);
  expect([project.read(MATH).includes('tidy'), project.readOutside('post-merge')]).toEqual([true, '0\n']);
  expect((await refusal('merge')).code).toBe('nothing-to-merge');
});

test('a conflict, a red result or a hook changes nothing; a merge commit is signed and hooked', async () => {
  const project = offline(makeProject());
  const start = project.head();
  project.env.PATH += `:${process.env.PATH}`;
  const { finish, refusal } = await tidied(onFeature(project));
  await finish('keep');
  const refuses = async (code: string) => {
    const refs = refsOf(project);
    const refused = await refusal('merge');
    expect([refused.code, refsOf(project), project.dirty()]).toEqual([code, refs, []]);
    return refused.message;
  };
  project.git('switch', '-q', 'main');
  project.commit('Clash', { [MATH]: `${project.read(MATH)}// another last line\n` });
  expect(await refuses('merge-conflict')).toContain(MATH);

  project.git('reset', '-q', '--hard', start);
  const moved = project.commit('Add a file', { 'src/new.js': '// new\n' });
  project.checksAlso(`[ -f src/new.js ] && grep -q tidy ${MATH} && { echo red together; exit 1; }`);
  expect(await refuses('validation-failed')).toContain('red together');

  project.checksAlso('');
  project.hook('pre-merge-commit', 'git diff --cached --name-only; exit 1');
  expect(await refuses('hook-failed')).toContain(`${TOKEN}\n${MATH}`);

  project.hook('pre-merge-commit', 'true');
  project.hook('commit-msg', 'echo "Change-Id: 1" >> "$1"');
  const key = join(project.outside, 'key');
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  shell(
    project,
    'git config gpg.format ssh; git config user.signingKey "$OUTSIDE/key"; git config commit.gpgSign true',
  );
  project.git('switch', '-q', 'feature');
  const tip = project.head();
  // A git older than 2.38, whose merge-tree cannot write a tree.
  const git = shell(project, 'readlink "$OUTSIDE/bin/git"; rm "$OUTSIDE/bin/git"').trim();
  project.writeOutside('bin/git', `#!/bin/sh\n[ "$1" = merge-tree ] && exit 129\nexec '${git}' "$@"\n`);
  expect((await finish('merge')).message).toContain('The branch feature stays');
  expect([project.git('log', '-1', '--format=%P', 'main'), project.head()]).toEqual([`${moved} ${tip}`, tip]);
  expect(project.git('diff', '--name-only', 'feature', 'main')).toBe('src/new.js');
  expect(project.git('cat-file', 'commit', 'main')).toMatch(
    /BEGIN SSH SIGNATURE.*Ratchet-Validation: .*Change-Id: 1/s,
  );
});

test('a base is not moved under another checkout, over an ignored file, or past a new commit', async () => {
  const { project, run, finish, refusal } = await tidied(onFeature(), { paths: [MATH] });
  await finish('keep');
  project.commit('Track my settings', { 'a.local.js': '// shared\n' });
  expect((await refusal('merge', { base: 'mian' })).code).toBe('no-base');

  const other = project.at(join(project.outside, 'other'));
  project.git('worktree', 'add', '-q', other.root, 'main');
  expect(await refusal('merge')).toMatchObject({
    code: 'branch-checked-out',
    next: expect.stringContaining(run),
  });
  other.git('bisect', 'start');
  other.git('checkout', '-q', '--detach');
  expect((await refusal('merge')).code).toBe('branch-checked-out');
  other.git('bisect', 'reset');

  const there = { run, repo: other.root };
  other.write('a.local.js', '// mine\n');
  expect((await refusal('merge', there)).code).toBe('uncommitted-work');
  expect(other.read('a.local.js')).toBe('// mine\n');

  other.git('clean', '-qfX');
  project.checksAlso('git -C "$OUTSIDE/other" commit -q --allow-empty -m Meanwhile');
  expect((await refusal('merge', there)).code).toBe('base-moved');
  expect([other.subjects(), other.dirty()]).toEqual([['Meanwhile', 'Import'], []]);

  project.checksAlso('');
  expect((await finish('merge', there)).message).toContain('Merged 2 commits into main, in the merge commit');
  expect([other.read('a.local.js'), other.dirty()]).toEqual(['// shared\n', []]);
});
