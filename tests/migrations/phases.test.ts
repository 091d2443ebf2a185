import { expect, test } from 'vitest';
import { arm, WITH_FAULTS } from '../support/faults.ts';
import { answer, MATH, SESSION, TOKEN } from '../support/project.ts';
import { codesOf, connect, noticesOf } from '../support/server.ts';
import { manifestOf, migrating, migrationFiles, phaseText, projectWith } from './plans.ts';

const MANIFEST = 'plans/move/manifest.json';
const MOVES = `echo '// moved' >> "$RATCHET_FILES"; ${answer({ summary: 'move it', why: 'It is planned.' })}`;

test('a phase keeps to its files and its plan, meets its checks, and lands with the manifest in one commit', async () => {
  const project = projectWith(migrationFiles('move', [phaseText(), phaseText(MATH)], { mine: 1 }));
  const server = await migrating(project, { maxAttempts: 0 });
  expect(await server.step()).toMatchObject({ kind: 'edit', files: [TOKEN], effort: 'low' });
  project.append(TOKEN, '// not yet');
  expect(codesOf(await server.submit())).toEqual(['not-done']);
  expect(project.dirty()).toEqual([` M ${TOKEN}`]);
  project.append(TOKEN, '// moved');
  for (const [file, code] of [
    [SESSION, 'out-of-reach'],
    ['plans/move/phase-1-p1.md', 'plan-changed'],
    [MANIFEST, 'plan-changed'],
  ]) {
    project.append(file, ' ');
    expect(codesOf(await server.submit({ files: [file] }))).toEqual([code]);
    project.git('checkout', file);
  }
  expect((await server.submit()).subject).toBe('refactor: migration/move/phase-1-p1.md');
  expect([project.filesOf(), project.dirty()]).toEqual([[MANIFEST, TOKEN], []]);
  expect(manifestOf(project)).toMatchObject({ status: 'in-progress', current_phase: 'p2', mine: 1 });
  expect((await server.step()).files).toEqual([MATH]);
  expect(codesOf(await server.call('attempt_reset', { outcome: 'nothing-to-do' }))).toEqual(['not-done']);
});

test('a reviewer judges a Definition of Done that the checks cannot show, even with reviews off', async () => {
  const vacuous = phaseText(TOKEN, { 'Definition of Done': `- exists: \`${TOKEN}\`` });
  const project = projectWith(migrationFiles('move', [vacuous]));
  const server = await migrating(project, { review: 'never' });
  await server.step();
  expect((await server.call('attempt_reset', { outcome: 'nothing-to-do' })).verdict).toBe('review');
  expect((await server.step()).brief).toContain('## Definition of Done');
  expect(manifestOf(project).status).toBe('ready');
  expect((await server.answer({ approve: true, findings: [] })).verdict).toBe('committed');
  expect([project.filesOf(), manifestOf(project).status]).toEqual([[MANIFEST], 'done']);
});

test('each migration that cannot go on is deferred or named, and stops no other', async () => {
  const prose = [phaseText(TOKEN, { Precondition: 'Version 2 is released.' })];
  const project = projectWith({
    ...migrationFiles('a-unmet', [phaseText(TOKEN, { Precondition: '- absent: `src/auth`' })]),
    ...migrationFiles('b-unknown', prose),
    ...migrationFiles('c-hard', [phaseText(TOKEN, { 'Required Effort': 'High' })]),
    ...migrationFiles('d-edited', [phaseText(SESSION)]),
    ...migrationFiles('move'),
    'plans/torn/manifest.json': '{',
  });
  project.append(SESSION, '// mine');
  const server = await migrating(project, { maxAllowedEffort: 'medium' });
  expect(await server.step()).toMatchObject({ kind: 'ready', role: 'scout', writes: 'nothing' });
  expect((await server.refusal('attempt_commit', { summary: 'x', why: 'y' })).code).toBe('wrong-step');
  expect(codesOf(await server.answer('perhaps'))).toEqual(['bad-answer']);
  await server.answer({ ready: 'Unverifiable', reason: 'No tag says so.' });
  expect((await server.step()).brief).toContain('plans/move/phase-1-p1.md');
  const cooldown_until = '2030-01-10T18:00:00.000+00:00';
  expect(manifestOf(project, 'a-unmet')).toMatchObject({
    cooldown_until,
    wake_up_on: '2030-01-17T12:00:00.000+00:00',
  });
  expect(manifestOf(project, 'b-unknown')).toMatchObject({ cooldown_until, awaiting_human_review: true });
  expect(noticesOf(await server.call('run_finish'))).toMatch(
    /torn cannot be read.*c-hard waits.*high effort.*d-edited waits/s,
  );
  const { stdout } = await project.ratchet('status');
  expect(stdout).toMatch(
    /a-unmet .* wakes at 2030-01-17.*\n.*b-unknown .* waits for a person. No tag says so./,
  );
  expect(stdout).toMatch(/Migration move .* is due/);
  expect((await project.ratchet('review', 'list')).stdout).toMatch(
    /^torn\tinvalid.*\nb-unknown\tready\t.*No tag says so.$/,
  );
});

test('a phase that keeps failing cools down, goes to a person, and goes on after their yes', async () => {
  const project = projectWith(migrationFiles('move'));
  const fail = (agent: string) => project.run(agent, '--focus-on-live-migrations', '--max-attempts', '1');
  await fail('echo BROKEN >> "$RATCHET_FILES"');
  expect(manifestOf(project)).toMatchObject({ ratchet: { failures: 1 }, cooldown_until: expect.any(String) });
  project.env.RATCHET_NOW = '2030-01-10T18:00:00Z';
  await fail('exit 1');
  expect(manifestOf(project).human_review_reason).toContain('failed 2 visits in a row');
  expect((await project.ratchet('review', 'perform', 'move', '--approve')).stdout).toContain('is due');
  await project.run(MOVES, '--focus-on-live-migrations');
  expect([manifestOf(project).status, manifestOf(project).ratchet, project.dirty()]).toEqual([
    'done',
    undefined,
    [],
  ]);
});

test('a command runs, and an export goes, only as a person has approved them', async () => {
  const sections = {
    Precondition: '- command: `echo ran >> "$OUTSIDE/ran"`',
    'Interface Changes': '- `sub`',
  };
  const project = projectWith({
    ...migrationFiles('move', [phaseText(MATH, sections)]),
    'package.json': JSON.stringify({ name: 'sums', main: MATH }),
    [MATH]: 'exports.add = (a, b) => a + b;\nexports.sub = (a, b) => a - b;\n',
  });
  const server = await migrating(project);
  const removeSub = () => project.write(MATH, 'exports.add = (a, b) => a + b;\n// moved\n');
  expect((await server.step()).kind).toBe('ready');
  await server.answer('yes');
  await server.step();
  removeSub();
  const { held, problems } = await server.submit();
  expect([problems[0].code, project.readOutside('ran'), project.dirty()]).toEqual(['export-removed', '', []]);
  expect((await server.next()).done.reason).toBe('no-targets-left');
  await server.call('review', { action: 'accept', id: held });
  expect([manifestOf(project).status, project.filesOf()]).toEqual(['done', [MANIFEST, MATH]]);

  project.git('reset', '--hard', 'HEAD^');
  await server.call('migration', { action: 'approve', name: 'move' });
  await server.call('run_start', { migration: 'move' });
  expect([(await server.step()).kind, project.readOutside('ran')]).toEqual(['edit', 'ran\n']);
  removeSub();
  expect((await server.submit()).verdict).toBe('committed');
});

test("a person's yes vouches for what nobody could verify, and a command alone never shows a phase done", async () => {
  const sections = { Precondition: 'Version 2 is released.', 'Definition of Done': '- command: `true`' };
  const server = await migrating(projectWith(migrationFiles('move', [phaseText(TOKEN, sections)])));
  await server.step();
  await server.answer('unverifiable');
  await server.call('run_finish');
  await server.call('migration', { action: 'approve', name: 'move' });
  await server.call('run_start', { migration: 'move' });
  expect((await server.step()).kind).toBe('edit');
  expect((await server.call('attempt_reset', { outcome: 'nothing-to-do' })).verdict).toBe('review');
});

test('a phase is not done again while it is on an unmerged branch, or after a person took it back', async () => {
  const longAgo = '2020-01-01T00:00:00Z';
  const project = projectWith(
    migrationFiles('move', undefined, { created_at: longAgo, last_touch: longAgo }),
  );
  const run = (...flags) => project.runJson(MOVES, '--focus-on-live-migrations', ...flags);
  const { branch } = await run('--worktree');
  expect(await run()).toMatchObject({ counts: { attempts: 0 }, notices: [expect.stringContaining(branch)] });
  expect((await project.ratchet('status')).stdout).toContain(
    `waits for a person. It has gone on in the branch ${branch}`,
  );
  project.git('merge', '-q', branch);
  project.git('branch', '-d', branch);
  await project.ratchet('undo');
  expect(await run()).toMatchObject({
    counts: { attempts: 0 },
    notices: [expect.stringContaining('took its last commit back')],
  });
});

test('a cleanup cannot touch a plan', async () => {
  const project = projectWith(migrationFiles('move', undefined, { awaiting_human_review: true }));
  const server = await connect(project);
  await server.start();
  await server.call('run_next');
  project.append('plans/move/plan.md', 'More.');
  expect(codesOf(await server.submit({ files: ['plans/move/plan.md'] }))).toEqual(['protected-path']);
});

test('after kill -9 in a phase, it lands once, and the manifest never runs ahead of the code', {
  timeout: 3_600_000,
}, async () => {
  const stride = Number(process.env.SAFETY_STRIDE ?? 41);
  let kills = 0;
  for (let after = 20; ; after += stride, kills++) {
    const project = projectWith(migrationFiles('move'));
    const disarm = arm(project, { kind: 'kill', after });
    const doomed = project.at(project.root);
    Object.assign(doomed.env, project.env, WITH_FAULTS);
    await doomed.run(MOVES, '--focus-on-live-migrations');
    if (!disarm()) break;
    const { all } = await project.run(MOVES, '--focus-on-live-migrations');
    expect([project.subjects().length, project.filesOf(), project.dirty()], `${after}: ${all}`).toEqual([
      2,
      [MANIFEST, TOKEN],
      [],
    ]);
    expect(project.read(TOKEN).match(/moved/g)).toHaveLength(1);
  }
  expect(kills).toBeGreaterThan(1);
});
