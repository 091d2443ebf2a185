import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyProject, FILES, MATH, TIDIES, TIDIES_ONCE, TOKEN } from '../support/project.ts';

const folderOfNewGit = process.env.PATH.split(delimiter).find((folder) =>
  spawnSync(join(folder, 'git'), ['init', '-h'], { encoding: 'utf8' }).stdout?.includes('ref-format'),
);

test.beforeEach(({ skip }) => skip(!folderOfNewGit, 'No git on PATH knows reftables.'));

function reftableProject() {
  const outer = emptyProject();
  const project = outer.at(join(outer.outside, 'table'));
  project.env.PATH = folderOfNewGit + delimiter + project.env.PATH;
  project.write('.gitignore', '');
  project.git('config', '--global', 'init.defaultRefFormat', 'reftable');
  project.git('init', '-qb', 'main', '--ref-format=reftable');
  project.commit('Import', FILES);
  return project;
}

test('a run commits, and the copy that is validated has the tags', async () => {
  const project = reftableProject();
  project.git('tag', 'v1');
  project.append(MATH, 'BROKEN, and mine');
  project.checksAlso('git describe --tags || exit 1');
  const { counts, stderr } = await project.runJson(TIDIES_ONCE, TOKEN);
  expect([counts?.commits, project.dirty()], stderr).toEqual([1, [` M ${MATH}`]]);
});

test('a revert that is under way stops a start', async () => {
  const project = reftableProject();
  project.commit('Change', { [MATH]: 'exports.one = 1;\n' });
  project.git('revert', '--no-commit', 'HEAD');
  expect((await project.runJson(TIDIES, TOKEN)).error.message).toContain('revert');
});
