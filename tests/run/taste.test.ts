import { expect, test } from 'vitest';
import { DEPLOY, openPrices } from '../support/prices.ts';
import { CHECK, MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { codesOf, connect, openAttempt } from '../support/server.ts';
import { NO_VAR, tasteWith, VAR_RULE } from '../support/taste.ts';

const TEAM = '.ratchet/taste.md';
const withVar = (project) =>
  project.write(TOKEN, project.read(TOKEN).replace('  if (token) {', '  var has = token;\n  if (has) {'));
const check = async (project, ...args) =>
  JSON.parse((await project.ratchet('check', '--json', '--no-validate', ...args)).stdout);

test('an attempt is judged by the taste that its run started with', async () => {
  const project = makeProject({ 'docs/t.md': NO_VAR, '.ratchet/config.json': '{"tasteFile": "docs/t.md"}' });
  const { server, step } = await openAttempt(project, { maxAttempts: 0 });
  expect(step.brief).toContain('- no-var (hard): Never declare with var.');
  withVar(project);
  project.write('docs/t.md', '- Anything goes.\n');
  const verdict = await server.submit({ files: ['docs/t.md'], reasons: { 'no-var': 'I like it.' } });
  expect(codesOf(verdict)).toEqual(expect.arrayContaining(['own-settings', 'taste-rule']));
  expect(codesOf(await server.call('check', { guards: ['taste'], validate: false }))).toEqual(['taste-rule']);
});

test('a soft rule asks for a reason, which costs no attempt and stays with the commit', async () => {
  const project = makeProject({ [TEAM]: tasteWith({ ...VAR_RULE, severity: 'soft' }) });
  const { server } = await openAttempt(project, { maxAttempts: 1 });
  withVar(project);
  expect(await server.submit()).toMatchObject({ attemptOpen: true, problems: [{ code: 'taste-reason' }] });
  await server.submit({ reasons: { 'no-var': 'It runs on\nan old engine.', other: 'Unused.' } });
  expect(project.git('log', '-1', '--format=%b')).toContain(
    '\nRatchet-Exception: no-var: It runs on an old engine.\n',
  );
  await server.call('run_finish');
  expect((await check(project, '--base', 'HEAD~')).verdict).toBe('passed');
  project.git('commit', '-q', '--amend', '-m', 'No reason');
  expect((await check(project, '--base', 'HEAD~')).verdict).toBe('held');
});

test('old breaches are findings, rank their file first, and are in its brief', async () => {
  const project = makeProject({ [TEAM]: NO_VAR, [MATH]: 'var a = 1;\nexports.a = a;\n' });
  const { server, step } = await openAttempt(project, { paths: ['src'] });
  expect(step.brief).toContain(`high ${MATH}:1 It breaks the hard rule no-var`);
  expect((await server.call('scan', { mode: 'quick' })).findings).toMatchObject([
    { category: 'taste', metric: 'taste/no-var', file: MATH, line: 1 },
  ]);
});

test('a taste whose rules cannot be enforced stops a run, but no scan', async () => {
  const project = makeProject({ [TEAM]: tasteWith({ ...VAR_RULE, detector: { pattern: '(' } }) });
  const server = await connect(project);
  expect((await server.refusal('run_start', { validationCommand: CHECK })).code).toBe('bad-taste');
  expect((await server.call('scan')).notices).toEqual([expect.stringContaining('Its rules are left out')]);
  expect((await server.call('taste_read')).problem).toContain('the detector of no-var');
});

test('what a person undid or reverted is not made again, and what recurs is shown', async () => {
  const project = makeProject();
  const server = await connect(project);
  const clean = async (file, more = '') => {
    await server.start({ paths: [file], maxAttempts: 1 });
    const { step } = await server.call('run_next');
    project.append(file, `// A banner.${more}`);
    const verdict = await server.submit({ summary: `explain ${file}` });
    await server.call('run_finish');
    return { ...verdict, brief: step.brief };
  };
  await clean(TOKEN);
  await server.call('undo', { reason: 'No banner comments.' });
  const { commit } = await clean(SESSION);
  project.git('revert', '-n', commit);
  project.git(
    'commit',
    '-qm',
    `Revert "explain"\n\nThis reverts commit ${commit}.\n\nThat comment says nothing.`,
  );
  const before = project.read(MATH);
  await clean(MATH);
  project.commit('Put it back', { [MATH]: before });

  const { refusals, recurring } = await server.call('taste_read');
  expect(refusals.map(({ how, files, reason }) => [how, files[0], reason]).sort()).toEqual([
    ['reverted', SESSION, 'That comment says nothing.'],
    ['reverted', MATH, undefined],
    ['undone', TOKEN, 'No banner comments.'],
  ]);
  expect(recurring).toEqual([{ about: ['explain'], ids: refusals.map(({ id }) => id) }]);
  const again = await clean(TOKEN, '\n// And more.');
  expect(again.brief).toContain('explain src/auth/token.js ("No banner comments.")');
  expect(codesOf(again)).toEqual(['refused-before']);
  await project.ratchet('taste', '--forget', /--forget (\w+)/.exec(again.problems[0].mend)[1]);
  expect((await clean(TOKEN)).verdict).toBe('committed');
  expect((await server.call('taste_read')).scope).toBe('default');
});

test('a dropped change is remembered with its reason', async () => {
  const { project, server } = await openPrices({ paths: [DEPLOY], review: 'never' });
  project.write(DEPLOY, 'ls site\n');
  const { held } = await server.submit();
  await server.call('review', { action: 'drop', id: held, note: 'Leave the scripts.' });
  expect((await server.call('taste_read')).refusals).toMatchObject([
    { id: held, how: 'dropped', reason: 'Leave the scripts.', files: [DEPLOY] },
  ]);
});

test('the builtin agent leaves dead code that a person wanted back', async () => {
  const project = makeProject({ 'src/a.py': 'import os\n\n\ndef f():\n    return 1\n    print(2)\n' });
  const run = () => project.ratchet('run-once', 'src/a.py', '--validation-command', 'true');
  await run();
  expect(project.read('src/a.py')).not.toContain('print');
  await project.ratchet('undo', '--reason', 'It is a reminder.');
  expect((await run()).exitCode).toBe(0);
  expect(project.read('src/a.py')).toContain('print');
});
