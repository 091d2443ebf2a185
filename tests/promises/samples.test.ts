import { readdirSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyProject } from '../support/project.ts';
import { codesOf, connect } from '../support/server.ts';
import { filesIn, openSample, SAMPLES } from './sample.mjs';

async function open(name: string) {
  const project = emptyProject();
  openSample(name, project);
  const json = async (...args: string[]) => {
    const { stdout, stderr, exitCode } = await project.ratchet(...args, '--json');
    expect(exitCode, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  // A file that no longer fits its schema is set aside under this name, and the work goes on.
  const setAside = () => filesIn(project.outside).filter((path) => path.includes('.corrupt-'));
  return { project, json, setAside };
}

test("the first release's settings, ledger, snapshots and runs are read, and its open attempt lands", async () => {
  const { project, json, setAside } = await open('5e0086f-runs');
  const [ended, crashed] = readdirSync(project.path('.git/ratchet/runs')).sort();
  const server = await connect(project);
  expect(await server.call('status')).toMatchObject({
    settings: { validationCommand: '! grep -rn BROKEN src', commitMessagePrefix: 'tidy', maxAttempts: 1 },
    run: { id: crashed, owner: { alive: false }, attempt: { files: ['src/c.js'] } },
    snapshots: [{ ref: `refs/ratchet/${ended}/2` }],
  });
  // Only the hooks' record says that src/d.js is the attempt's.
  const verdict = await server.submit();
  expect([verdict.verdict, codesOf(verdict)]).toEqual(['committed', []]);
  expect([project.subjects()[0], project.filesOf()]).toEqual(['tidy: tidy up', ['src/c.js', 'src/d.js']]);
  await server.call('run_finish');

  const { skipped } = await server.call('targets_resolve', { globs: ['src/*.js'] });
  expect(JSON.stringify(skipped)).toMatch(/src\/a\.js.*src\/b\.js/);
  expect((await json('report', ended)).summary.counts).toMatchObject({ visits: 4, commits: 1, failed: 1 });
  await json('restore', `refs/ratchet/${ended}/2`);
  expect([project.read('src/b.js'), setAside()]).toEqual(['exports.b = 2;\n// BROKEN\n', []]);
});

test('tastes, a migration, a refusal, a held change, a report and a run to resume are read', async () => {
  const { project, json, setAside } = await open('reviews');
  expect((await json('taste')).content).toContain('Follow the team taste.');
  expect(project.git('diff', '--name-only')).toBe('');
  const server = await connect(project);
  for (const scope of ['global', 'project'])
    expect(await server.call('taste_read', { scope })).toMatchObject({
      content: expect.stringContaining(`Follow the ${scope} taste.`),
      rules: [{ id: 'no-var', hasDetector: true }],
      refusals: [{ how: 'undone', reason: 'It needs no note.' }],
    });
  expect(await json('migration', 'show', 'move')).toMatchObject({
    standing: 'awaiting-person',
    phases: [{ name: 'mark', done: false, effort: 'low' }],
    faults: [],
  });
  expect((await json('report')).health.earlier).toHaveLength(1);
  expect((await json('run', '--resume', '--max-refactors', '1')).counts).toMatchObject({ commits: 2 });
  const [held] = (await server.call('review')).held;
  await json('review', 'accept', held.id);
  expect([project.read('deploy.sh'), setAside()]).toEqual(['ls\npwd\n', []]);
});

test('a run that was open in a worktree is taken up there', async () => {
  const { project, setAside } = await open('worktree');
  const server = await connect(project);
  expect((await server.submit()).verdict).toBe('committed');
  const { branch, counts } = await server.call('run_finish');
  expect([counts.commits, project.filesOf(branch), project.subjects()]).toEqual([
    2,
    ['src/b.js'],
    ['Import'],
  ]);
  expect(setAside()).toEqual([]);
});

test('no sample holds a path or the name of the machine that made it', () => {
  for (const path of filesIn(SAMPLES)) {
    const text = readFileSync(join(SAMPLES, path), 'utf8');
    expect(text, path).not.toMatch(/["\s]\/(tmp|home|Users|root|var|private)\//);
    expect(text, path).not.toContain(`"host": "${hostname()}"`);
  }
});
