import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { refsOf, shell, tidied } from './runs.ts';

const TYPED = { confirm: 'discard' };

test("Ratchet's branch is deleted after the typed word, never under a checkout, and comes back", async () => {
  const { project, server, workplace, branch, finish, refusal } = await tidied(makeProject(), {
    worktree: true,
    paths: [MATH],
  });
  const tip = workplace.head();
  workplace.write('mine.js', '// unsaved\n');
  expect((await refusal('discard', TYPED)).code).toBe('branch-checked-out');
  expect(workplace.read('mine.js')).toBe('// unsaved\n');
  workplace.git('clean', '-qf');

  const refs = refsOf(project);
  for (const confirm of [undefined, 'yes'])
    expect((await refusal('discard', { confirm })).code).toBe('not-confirmed');
  expect(refsOf(project)).toBe(refs);

  const { restore } = await finish('discard', TYPED);
  expect(project.git('branch')).toBe('* main');
  expect((await finish('offer')).did).toBe('nothing');
  shell(project, `git reflog expire --expire=now --all && git gc -q --prune=now && ${restore}`);
  expect(project.git('rev-parse', branch)).toBe(tip);

  const other = project.at(join(project.outside, 'other'));
  project.git('worktree', 'add', '-q', other.root, branch);
  other.commit('Mine', { [SESSION]: '// mine\n' });
  project.git('worktree', 'remove', other.root);
  await finish('discard', TYPED);
  expect(project.git('diff', '--name-only', 'main', branch)).toBe(SESSION);
  expect((await server.call('run_finish')).counts.commits).toBe(1);
});

test("on the base branch nothing is merged, and discarding undoes the run's commits alone", async () => {
  const project = makeProject();
  const start = project.head();
  const { finish, refusal } = await tidied(project);
  const tip = project.head();
  project.append('NOTES.md', 'unsaved');
  expect((await finish('offer')).choices.map(({ choice }) => choice)).toEqual(['keep', 'discard']);
  expect((await refusal('merge')).code).toBe('nothing-to-merge');

  const removed = await finish('discard', TYPED);
  expect([project.head(), project.dirty()]).toEqual([start, [' M NOTES.md']]);
  shell(project, removed.restore);
  expect(project.head()).toBe(tip);

  project.commit('Clash', { [MATH]: project.read(MATH).replace('tidy', 'tidier') });
  expect((await refusal('discard', TYPED)).code).toBe('undo-conflict');
  project.git('reset', '-q', '--keep', tip);
  const mine = project.commit('Mine', { [SESSION]: '// mine\n' });
  project.checksAlso(`grep -q tidy ${TOKEN} || exit 1`);
  expect((await refusal('discard', TYPED)).code).toBe('validation-failed');
  expect([project.head(), project.dirty()]).toEqual([mine, [' M NOTES.md']]);

  project.checksAlso('');
  const reverted = await finish('discard', TYPED);
  expect([project.git('rev-parse', 'HEAD^'), project.git('diff', '--name-only', start, 'HEAD')]).toEqual([
    mine,
    SESSION,
  ]);
  expect((await finish('discard', TYPED)).did).toBe('nothing');
  expect((await project.ratchet('undo')).stderr).toContain('no commit of Ratchet to undo');
  shell(project, reverted.restore);
  expect([project.git('diff', mine, 'HEAD'), project.dirty()]).toEqual(['', [' M NOTES.md']]);
  expect((await finish('keep')).commits).toBe(2);
});
