import { describe, expect, test } from 'vitest';
import { reviewProblems } from '../../mcp-server/src/gate/review.ts';
import { DEPLOY, edit, openPrices, PRICES, pricesProject } from '../support/prices.ts';
import { answer, makeProject, TIDIES, TOKEN } from '../support/project.ts';
import { codesOf, connect } from '../support/server.ts';

async function awaitingReview() {
  const { project, server } = await openPrices({ paths: [DEPLOY], validationCommand: 'true' });
  project.write(DEPLOY, 'cd site\nls .\n');
  const verdict = await server.submit({ summary: 'my summary', why: 'My private reasoning.' });
  return { project, server, verdict };
}

test.each([
  [{ approve: true, findings: ['A remark.'] }, []],
  ['Looks fine.\n{"approve": true, "findings": []}\n', []],
  [{ approve: false }, ['review-rejected']],
  [
    { approve: false, findings: ['One.', { file: 'a.js', line: 2, message: 'Two.' }] },
    ['review-rejected', 'review-rejected'],
  ],
  [{ approve: 'true' }, ['review-unreadable']],
  [{ approved: true }, ['review-unreadable']],
  ['I approve.', ['review-unreadable']],
  [[true], ['review-unreadable']],
  [undefined, ['review-unreadable']],
])('the answer %j gives %j', (given, codes) => {
  expect(codesOf({ problems: reviewProblems(given) })).toEqual(codes);
});

describe('in a conversation', () => {
  test("a reviewer decides what cannot be measured, without the author's words", async () => {
    const { project, server, verdict } = await awaitingReview();
    expect(verdict).toMatchObject({ verdict: 'review', evidence: { level: 'unknown' } });
    expect((await server.submit({ summary: 'my summary', why: 'My private reasoning.' })).verdict).toBe(
      'review',
    );
    const { step } = await server.call('run_next');
    expect(step).toMatchObject({ kind: 'review', files: [DEPLOY] });
    for (const part of ['+ls .', '## Taste', 'deploy.sh is unknown']) expect(step.brief).toContain(part);
    expect(JSON.stringify(step)).not.toMatch(/my summary|private reasoning/);

    expect((await server.call('step_answer', { approve: true, findings: [] })).verdict).toBe('committed');
    expect(await server.call('step_answer', { approve: true })).toMatchObject({ repeated: true });
    expect(project.subjects()).toEqual(['refactor: my summary', 'Import']);
    expect(project.git('log', '-1', '--format=%B')).toContain('Ratchet-Review: approved');
  });

  test("a no goes back to the author with the findings, and cannot be followed by the author's yes", async () => {
    const { server } = await awaitingReview();
    const findings = [{ file: DEPLOY, line: 2, message: 'The dot says nothing.' }];
    const verdict = await server.call('step_answer', { answer: { approve: false, findings } });
    expect(verdict).toMatchObject({
      verdict: 'rejected',
      attemptOpen: true,
      problems: [{ file: DEPLOY, line: 2 }],
    });
    expect((await server.refusal('step_answer', { approve: true })).code).toBe('wrong-step');
    expect((await server.call('run_next')).step.brief).toContain('The dot says nothing.');
  });

  test('a yes is only for what was reviewed', async () => {
    const { project, server } = await awaitingReview();
    project.append(DEPLOY, 'ls ..');
    expect(codesOf(await server.call('step_answer', { approve: true }))).toEqual(['changed-during-review']);
    expect(project.subjects()).toEqual(['Import']);
  });
});

describe('from a terminal', () => {
  const withReviewer = (reviewer) =>
    `if [ "$RATCHET_STEP" = review ]; then echo >> "$OUTSIDE/reviews"; ${reviewer}; else ${TIDIES}; fi`;

  test.each([
    ['always', answer({ approve: true }), 1, 1],
    ['always', 'echo LGTM', 0, 1],
    ['always', `${answer({ approve: true })}; exit 1`, 0, 1],
    ['risky', answer({ approve: false }), 1, 0],
  ])(
    '--review %s with the reviewer `%s` commits %i after %i reviews',
    async (when, reviewer, commits, reviews) => {
      const project = makeProject();
      const summary = await project.runJson(
        withReviewer(reviewer),
        TOKEN,
        '--review',
        when,
        '--max-refactors',
        '1',
        '--max-attempts',
        '1',
      );
      expect([summary.counts.commits, project.readOutside('reviews').length]).toEqual([commits, reviews]);
      expect(project.dirty()).toEqual([]);
    },
  );

  test('an agent that knows no review step ends its visit, even with no cap on attempts', async () => {
    const summary = await makeProject().runJson(TIDIES, TOKEN, '--review', 'always', '--max-attempts', '0');
    expect(summary.visits).toMatchObject([
      { outcome: 'failed', attempts: 2, problems: [{ code: 'review-unreadable' }] },
    ]);
  });

  test('the builtin agent cannot be asked to review', async () => {
    expect((await makeProject().ratchet('run', '--review', 'always')).exitCode).toBe(2);
  });
});

describe('check', () => {
  const check = async (project, ...args) => {
    const { stdout, exitCode } = await project.ratchet('check', '--json', ...args);
    return { ...JSON.parse(stdout), exitCode };
  };

  test("judges anyone's commits since the base, and changes nothing", async () => {
    const project = pricesProject();
    project.git('switch', '-qc', 'feature');
    edit(project, 'slip');
    const head = project.commit('Give the discount only above 100');
    project.git('switch', '-q', 'main');
    project.commit('Go on', { 'test/discount.test.js': '' });
    project.git('switch', '-q', 'feature');
    project.append(DEPLOY, 'echo mine');

    const full = await check(project, '--base', 'main');
    expect(full).toMatchObject({
      verdict: 'rejected',
      exitCode: 1,
      files: [PRICES],
      problems: [{ code: 'behaviour-changed' }],
    });
    expect(full.notices.join()).toContain(DEPLOY);
    expect(await check(project, '--base', 'main', '--no-validate')).toMatchObject({
      verdict: 'passed',
      exitCode: 0,
    });
    expect(await check(project, '--base', 'main', '--evidence', 'off')).toMatchObject({ verdict: 'passed' });
    expect([project.head(), project.dirty()]).toEqual([head, [` M ${DEPLOY}`]]);
  });

  test('takes the working tree with no base, and a choice of guards', async () => {
    const project = pricesProject();
    project.write(DEPLOY, 'cd site\r\nls\r\n');
    expect(codesOf(await check(project, '--no-validate'))).toEqual(['line-endings-changed']);
    expect(await check(project, '--skip-guards', 'text-format')).toMatchObject({
      exitCode: 1,
      verdict: 'held',
    });
    expect((await check(project, '--no-validate', '--guards', 'secrets')).verdict).toBe('passed');
    const mistyped = await project.ratchet('check', '--guards', 'secret');
    expect([mistyped.exitCode, mistyped.stderr.includes('secrets')]).toEqual([2, true]);
    expect((await check(project, '--base', 'nowhere')).error.code).toBe('no-base');
  });

  test('runs the old tests on the new code', async () => {
    const project = pricesProject();
    project.write(PRICES, project.read(PRICES).replace('0.1', '0.2'));
    project.write('test/discount.test.js', project.read('test/discount.test.js').replace('0.1', '0.2'));
    expect(codesOf(await check(project, '--guards', 'secrets'))).toEqual(['old-tests-fail']);
  });

  test('the tools check a diff, and brief a reviewer on it', async () => {
    const project = pricesProject();
    const server = await connect(project);
    expect((await server.refusal('review', { action: 'diff' })).code).toBe('no-diff');
    edit(project, 'unseen');
    expect(await server.call('check')).toMatchObject({
      verdict: 'held',
      problems: [{ code: 'weak-evidence', file: PRICES }],
    });
    const { step } = await server.call('review', { action: 'diff', validate: false });
    expect(step.brief).toContain('+  return weight > 10 ? 8 : 5;');
    const reviewer = answer({ approve: false, findings: ['Too terse.'] });
    const reviewed = await project.ratchet('review', 'diff', '--no-validate', '--agent-command', reviewer);
    expect([reviewed.exitCode, reviewed.stdout.includes('Too terse.')]).toEqual([1, true]);
  });
});
