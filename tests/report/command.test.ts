import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { migrationFiles, phaseText, projectWith } from '../migrations/plans.ts';
import { answer, MATH, makeProject, SESSION } from '../support/project.ts';

const nested = (name) => `exports.${name} = (a, b, c) => {
  if (a) {
    if (b) {
      if (c) return 1;
    }
  }
  return 0;
};
`;
const FLATTENS = `echo "exports.$(basename "$RATCHET_FILES" .js) = (a, b, c) => [a, b, c].every(Boolean) ? 1 : 0;" > "$RATCHET_FILES"; ${answer({ summary: 'flatten', why: 'It nested.' })}`;
const ONCE = ['--max-refactors', '1', '--review', 'never'];

async function report(project, ...args) {
  return JSON.parse((await project.ratchet('report', '--json', ...args)).stdout);
}

test('health is measured over this run and earlier ones, in any worktree, and follows an undo', async () => {
  const project = makeProject({
    'src/one.js': nested('one'),
    'vendor/other.js': nested('other'),
    'test/one.test.js': nested('test'),
  });
  const first = await project.runJson(FLATTENS, 'src/one.js', ...ONCE);
  project.commit('More work', { 'src/two.js': nested('two') });
  const night = project.at(join(project.outside, 'night'));
  project.git('worktree', 'add', '-qb', 'night', night.root);
  const second = await night.runJson(FLATTENS, 'src/two.js', ...ONCE);

  const latest = await report(project);
  expect(latest.file).toBe(join(second.logs, 'report.html'));
  expect(readFileSync(latest.file, 'utf8')).toContain('Complexity findings: 1 before this run, 0 after.');
  expect([...project.dirty(), ...night.dirty()]).toEqual([]);
  expect(latest.health).toMatchObject({
    earlier: [
      {
        run: first.run,
        before: { findings: 1, decisions: 4, lines: 16 },
        after: { findings: 0, decisions: 2, lines: 9 },
      },
    ],
    current: {
      before: { findings: 1, decisions: 5, lines: 17 },
      after: { findings: 0, decisions: 3, lines: 10 },
    },
  });

  const [{ undo }] = latest.commits;
  expect((await night.ratchet(...undo.split(' ').slice(1))).exitCode).toBe(0);
  const undone = await report(project, '--markdown', '--out', 'out/pr.md');
  expect(undone.commits).toMatchObject([{ standing: 'undone' }]);
  expect(undone.commits[0].undo).toBeUndefined();
  expect(undone.health.current.after).toEqual(latest.health.current.before);
  expect(project.read('out/pr.md')).toContain('flatten (undone since)');

  // As a run was stored before there were reviews and evidence, with a line that a crash tore.
  const charterFile = join(first.logs, 'charter.json');
  const charter = JSON.parse(readFileSync(charterFile, 'utf8'));
  for (const key of ['evidence', 'review', 'testsFirst']) delete charter.options[key];
  writeFileSync(charterFile, JSON.stringify({ ...charter, tasteRules: undefined, tasteFile: undefined }));
  writeFileSync(join(first.logs, 'events.jsonl'), '{"version":1,"type":"attempt-rej', { flag: 'a' });
  writeFileSync(join(first.logs, 'health.json'), 'not JSON');
  const named = await report(project, first.run.slice(-11));
  expect(named.health).toEqual({ earlier: [], current: latest.health.earlier[0] });

  expect(await report(project, 'tuesday')).toMatchObject({
    error: { message: 'No run is called "tuesday".' },
    next: `Name one of these: ${second.run}, ${first.run}.`,
  });
});

test("migrations' progress is read in the run's worktree, and one that waits comes first", async () => {
  const project = projectWith({
    ...migrationFiles('move', [phaseText(), phaseText(MATH)]),
    ...migrationFiles('ask first', [phaseText(SESSION)], {
      awaiting_human_review: true,
      human_review_reason: 'It is public.',
    }),
  });
  const night = project.at(join(project.outside, 'night'));
  night.env = project.env;
  project.git('worktree', 'add', '-qb', 'night', night.root);
  const agent = `if [ $RATCHET_STEP = ready ]; then ${answer({ ready: 'yes', reason: 'It is.' })}; else echo '// moved' >> "$RATCHET_FILES"; ${answer({ summary: 'move it', why: 'It is planned.' })}; fi`;
  await night.run(agent, '--focus-on-live-migrations', ...ONCE);
  const { file, commits } = await report(project);
  expect(commits).toMatchObject([{ migration: 'move' }]);
  expect(readFileSync(file, 'utf8')).toMatch(
    /Needs you<\/h2>[\s\S]*It is public\.[\s\S]*migration review &#39;ask first&#39;[\s\S]*1 of 2 phases done\. Next: p2\./,
  );
});

test('with no run, or a folder to write to, it says what to do', async () => {
  const project = makeProject();
  const [none, folder] = await Promise.all([
    project.ratchet('report'),
    project.ratchet('report', '--out', 'src'),
  ]);
  expect(none).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('has no run to report on.') });
  expect(folder).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('"src" is not one.') });
});
