import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECK, FILES, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { codesOf, connect, openAttempt } from '../support/server.ts';

test('a folder goes from start to report, and a committed target comes round again', async () => {
  const { project, server, step, started } = await openAttempt(makeProject(), {
    paths: ['src/auth'],
    review: 'never',
    evidence: 'off',
  });
  expect(step).toMatchObject({ kind: 'edit', files: [TOKEN] });
  expect(step.brief).toContain('You make one small cleanup');
  expect(step.brief).toContain('Prefer deleting code');
  expect(step.brief).not.toContain('name: refactorer');

  project.append(TOKEN, '// tidy');
  expect(await server.submit()).toMatchObject({ verdict: 'committed', problems: [], commit: project.head() });
  expect(project.git('log', '-1', '--format=%B')).toBe(
    `refactor(auth): tidy up\n\nWhy: It was untidy.\n\nRatchet-Validation: sh check.sh (exit 0)\nRatchet-Health: 1 line more\nRatchet-Run: ${started.run}`,
  );
  expect((await server.call('run_next')).step.files).toEqual([SESSION]);
  expect((await server.submit()).verdict).toBe('unchanged');
  const again = await server.call('run_next');
  expect(again.step.files).toEqual([TOKEN]);
  expect(again.step.brief).toContain('refactor(auth): tidy up');
  await server.call('attempt_reset', { outcome: 'nothing-to-do', why: 'Clean.' });
  expect((await server.call('run_next')).done.reason).toBe('no-targets-left');

  const report = await server.call('run_finish');
  expect(report.visits.map(({ outcome }) => outcome)).toEqual(['committed', 'unchanged', 'nothing-to-do']);
  expect(report.visits[0].diffstat).toEqual({ files: 1, insertions: 1, deletions: 0 });
  expect(JSON.parse(readFileSync(join(report.logs, 'summary.json'), 'utf8'))).toMatchObject({
    version: 1,
    counts: { commits: 1 },
  });
  for (const file of [
    'events.jsonl',
    'run.log',
    'attempts/1/brief.md',
    'attempts/1/change.diff',
    'attempts/1/validation.log',
  ]) {
    expect(existsSync(join(report.logs, file)), file).toBe(true);
  }
  expect(project.dirty()).toEqual([]);
  // Plumbing sees a clean tree too, with no `git status` to refresh the index first.
  expect(project.git('diff-files', '--name-only')).toBe('');
});

test('a rejected edit stays for a mend, whose brief has the failure and the diff', async () => {
  const { project, server } = await openAttempt();
  project.append(TOKEN, 'BROKEN');
  const verdict = await server.submit();
  expect(verdict).toMatchObject({ verdict: 'rejected', attemptOpen: true, rolledBack: false });
  expect(codesOf(verdict)).toEqual(['validation-failed']);
  const { step } = await server.call('run_next');
  expect(step.attempt).toBe(2);
  expect(step.brief).toContain(`${TOKEN}:7:BROKEN`);
  expect(step.brief).toContain('+BROKEN');

  project.write(TOKEN, `${FILES[TOKEN]}// mended\n`);
  expect((await server.submit()).verdict).toBe('committed');
});

test('the last attempt is rolled back, new files too, and undo restores it', async () => {
  const { project, server } = await openAttempt(makeProject(), { maxAttempts: 1 });
  project.append(TOKEN, 'BROKEN');
  project.write('src/auth/parts/new.js', 'new\n');
  const verdict = await server.submit({ files: ['./src\\auth\\parts\\new.js'] });
  expect(verdict).toMatchObject({ verdict: 'rejected', attemptOpen: false, rolledBack: true });
  expect(project.dirty()).toEqual([]);
  expect(project.has('src/auth/parts')).toBe(false);

  expect((await server.call('undo', { snapshot: verdict.snapshot })).files).toEqual([
    'src/auth/parts/new.js',
    TOKEN,
  ]);
  expect(project.read(TOKEN)).toBe(`${FILES[TOKEN]}BROKEN\n`);
  expect(project.read('src/auth/parts/new.js')).toBe('new\n');
});

test('attempt_reset starts over without using an attempt, and run_finish rolls an open one back', async () => {
  const { project, server } = await openAttempt(makeProject(), { maxAttempts: 1 });
  project.append(TOKEN, '// first');
  const reset = await server.call('attempt_reset');
  expect(reset).toMatchObject({ attemptOpen: true, rolledBack: true });
  project.append(TOKEN, '// second');
  const { visits, done } = await server.call('run_finish');
  expect(done.reason).toBe('stopped');
  expect(project.dirty()).toEqual([]);
  expect(project.git('show', `${reset.snapshot}:${TOKEN}`)).toMatch(/first$/);
  expect(project.git('show', `${visits[0].snapshot}:${TOKEN}`)).toMatch(/};\n\/\/ second$/);
});

test('a server that restarts takes the run up where it stood', async () => {
  const { project, server, step } = await openAttempt();
  project.append(TOKEN, '// tidy');
  await server.kill();
  const next = await connect(project);
  expect((await next.call('status')).run).toMatchObject({
    owner: { alive: false },
    attempt: { files: [TOKEN] },
  });
  expect((await next.call('run_next')).step).toEqual(step);
  expect((await next.submit()).verdict).toBe('committed');
});

test('calling twice, in turn or at once, commits once', async () => {
  const { project, server } = await openAttempt();
  project.append(TOKEN, '// tidy');
  const verdicts = [...(await Promise.all([server.submit(), server.submit()])), await server.submit()];
  expect(verdicts.map(({ commit }) => commit)).toEqual(Array(3).fill(project.head()));
  expect(verdicts[2].repeated).toBe(true);
  expect(project.subjects()).toHaveLength(2);
});

test('a long suite answers running, and is run once however often it is asked about', async () => {
  const project = makeProject();
  project.checksAlso('until [ -f "$OUTSIDE/go" ]; do sleep 0.05; done; rm "$OUTSIDE/go"');
  const server = await connect(project, { env: { RATCHET_CALL_WAIT_SECONDS: '0.3' } });
  const untilDone = async (ask) => {
    const result = await ask();
    return result.running ? untilDone(ask) : result;
  };
  expect(await server.start()).toMatchObject({ running: true });
  expect(await server.call('run_next')).toMatchObject({ running: true });
  project.writeOutside('go', '');
  await untilDone(() => server.start());
  await untilDone(() => server.call('run_next'));

  project.append(TOKEN, '// tidy');
  expect(await server.submit()).toMatchObject({ verdict: 'running', problems: [] });
  expect((await server.submit({ summary: 'other words' })).verdict).toBe('running');
  project.writeOutside('go', '');
  expect(await untilDone(() => server.submit())).toMatchObject({
    verdict: 'committed',
    subject: 'refactor(auth): tidy up',
  });
  expect(project.validations()).toHaveLength(2);
});

test("validate serves as the baseline, and the last commit's run as the next", async () => {
  const project = makeProject();
  const server = await connect(project);
  await server.call('configure', { validationCommand: CHECK });
  expect(await server.call('validate')).toMatchObject({
    passed: true,
    command: CHECK,
    seconds: expect.any(Number),
  });
  for (const line of ['// one', '// two']) {
    await server.call('run_start', { paths: [TOKEN] });
    await server.call('run_next');
    project.append(TOKEN, line);
    await server.submit();
    await server.call('run_next');
    await server.call('run_finish');
  }
  expect(project.validations()).toHaveLength(3);
});

test('a result is not reused once dependencies have changed', async () => {
  const project = makeProject();
  const server = await connect(project);
  await server.call('validate', { validationCommand: CHECK });
  project.write('node_modules/left-pad/index.js', '');
  await server.start();
  expect(project.validations()).toHaveLength(2);
});

test('a red baseline refuses the start, with the failure and what to do', async () => {
  const project = makeProject({ 'src/bad.js': 'BROKEN\n' });
  const server = await connect(project);
  const refusal = await server.refusal('run_start', { paths: [TOKEN], validationCommand: CHECK });
  expect(refusal).toMatchObject({
    code: 'red-baseline',
    next: expect.stringContaining('name another command'),
  });
  expect(refusal.message).toContain('src/bad.js:1:BROKEN');
  project.commit('Mend', { 'src/bad.js': 'fine\n' });
  expect((await server.start()).baseline.passed).toBe(true);
});

test('with no checks to be found, it says how to name them', async () => {
  const server = await connect(makeProject());
  expect((await server.call('status')).blockers).toMatchObject([{ code: 'no-validation' }]);
  expect(await server.refusal('run_start')).toMatchObject({
    code: 'no-validation',
    next: expect.stringContaining('--validation-command'),
  });
});

test('calls out of turn say which to make', async () => {
  const server = await connect(makeProject());
  expect(await server.refusal('run_next')).toMatchObject({ code: 'no-run', next: 'Call run_start.' });
  await server.start();
  expect(await server.refusal('attempt_commit', { summary: 'x', why: 'y' })).toMatchObject({
    code: 'no-attempt',
  });
  expect(await server.refusal('run_start')).toMatchObject({ code: 'run-open' });
});
