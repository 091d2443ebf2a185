import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { describe, expect, test } from 'vitest';
import { DEPLOY, EDITS, edit, openPrices, PRICES, pricesProject, SHIPPING_TEST } from '../support/prices.ts';
import { answer } from '../support/project.ts';
import { codesOf, connect } from '../support/server.ts';

const messageOf = (project) => project.git('log', '-1', '--format=%B').replace(/\n {2}/g, ' ');
const jsonOf = async (child) => JSON.parse((await child).stdout);

/** A change to a shell script, which cannot be measured, held by a run that has ended. */
async function heldScript(project = pricesProject()) {
  const agent = `sed -i 's/^ls$/ls -1/' ${DEPLOY}; ${answer({ summary: 'list one a line', why: 'Columns.' })}`;
  const summary = await project.runJson(
    agent,
    DEPLOY,
    '--review',
    'never',
    '--evidence',
    'pinned',
    '--validation-command',
    '! grep -r BROKEN src',
  );
  return { project, summary, id: summary.visits[0].held };
}

describe('evidence in a run', () => {
  test('a pinned change is committed with its evidence, and a slip is rejected with the input', async () => {
    const { project, server, started } = await openPrices();
    expect(started.testReach).toMatchObject({ files: 1, reached: 1 });
    const original = project.read(PRICES);
    edit(project, 'slip');
    const rejected = await server.submit();
    expect(codesOf(rejected)).toEqual(['behaviour-changed']);
    expect(rejected.problems[0].message).toContain('discount(100');

    project.write(PRICES, original);
    edit(project, 'pinned');
    expect(await server.submit()).toMatchObject({
      verdict: 'committed',
      evidence: { level: 'pinned', functions: [{ file: PRICES, name: 'discount', level: 'pinned' }] },
    });
    expect(messageOf(project)).toMatch(/Ratchet-Evidence: pinned \(1 function, \d+ inputs agreed/);
    expect(messageOf(project)).toContain(`Ratchet-Functions: ${PRICES} discount (pinned)`);
    expect(messageOf(project)).toContain('Ratchet-Health: ');
  });

  test('weak evidence asks for tests, which are committed alone, and the cleanup then lands', async () => {
    const { project, server } = await openPrices({ maxRefactors: 1, maxAttempts: 3 });
    edit(project, 'unseen');
    const held = await server.submit({ summary: 'fold the branches' });
    expect(held).toMatchObject({ verdict: 'held', testsFirst: true, evidence: { level: 'unseen' } });
    expect(project.dirty()).toEqual([]);

    const { step } = await server.call('run_next');
    expect(step).toMatchObject({ kind: 'edit', purpose: 'tests-first' });
    expect(step.brief).toContain('shipping at src/prices.js');
    project.write('spec/shipping.js', SHIPPING_TEST);
    expect(codesOf(await server.submit({ files: ['spec/shipping.js'] }))).toEqual(['tests-not-run']);
    await server.call('attempt_reset');
    project.write('test/shipping.test.js', SHIPPING_TEST);
    const tests = { summary: 'pin shipping', files: ['test/shipping.test.js'] };
    const original = project.read(PRICES);
    edit(project, 'unseen');
    expect(codesOf(await server.submit(tests))).toEqual(['not-only-tests']);
    project.write(PRICES, original);
    expect((await server.submit(tests)).verdict).toBe('committed');

    await server.kill();
    const restarted = await connect(project);
    expect(await restarted.call('run_next')).toMatchObject({
      retried: { verdict: 'committed', evidence: { level: 'pinned' } },
      done: { reason: 'max-refactors' },
    });
    expect(project.subjects()).toEqual(['refactor: fold the branches', 'test: pin shipping', 'Import']);
    expect(project.filesOf('HEAD^')).toEqual(['test/shipping.test.js']);
    expect((await restarted.call('run_finish')).counts).toMatchObject({ visits: 1, commits: 2, held: 0 });
    expect((await restarted.call('review')).held).toEqual([]);
  });

  test('when no tests come, the change waits, and the run goes on', async () => {
    const project = pricesProject();
    project.writeOutside('new.js', project.read(PRICES).replace(...EDITS.unseen));
    const agent = `if [ "$RATCHET_PURPOSE" = tests-first ]; then ${answer({ outcome: 'give-up' })}; else cp "$OUTSIDE/new.js" ${PRICES}; fi`;
    const summary = await project.runJson(
      agent,
      PRICES,
      '--evidence',
      'pinned',
      '--validation-command',
      'node --test',
    );
    expect(summary).toMatchObject({ exitCode: 0, counts: { visits: 1, commits: 0, held: 1, failed: 0 } });
    expect(summary.visits.map(({ outcome }) => outcome)).toEqual(['held', 'gave-up']);
    expect(project.dirty()).toEqual([]);
    expect((await project.ratchet('status')).stdout).toContain('1 held change waiting');
  });

  test.each([
    ['accept', 'committed'],
    ['decline', undefined],
  ])('a person who is asked by the host and says %s decides', async (action, verdict) => {
    const client = new Client({ name: 'test', version: '1' }, { capabilities: { elicitation: {} } });
    const asked = [];
    client.setRequestHandler(ElicitRequestSchema, ({ params }) => {
      asked.push(params.message);
      return { action, content: {} };
    });
    const { project, server } = await openPrices({}, { client });
    edit(project, 'unseen');
    const { held: id } = await server.submit();
    await server.call('run_next');
    const { structuredContent: result } = await server.raw('review', { action: 'accept', id });
    expect(asked).toEqual([expect.stringContaining('is run by no test')]);
    expect(result.verdict).toBe(verdict);
    if (verdict)
      expect(messageOf(project)).toContain('Accepted: by a person, asked by the host, despite weak-evidence');
    else expect(result.error.code).toBe('not-confirmed');
    expect((await server.call('run_next')).step.purpose).toBe(verdict ? undefined : 'tests-first');
  });
});

describe('a held change', () => {
  test("is listed, shown, and accepted on today's code", async () => {
    const { project, summary, id } = await heldScript();
    expect(summary.visits[0].problems).toMatchObject([{ code: 'unknown-evidence', file: DEPLOY }]);
    expect((await project.ratchet('review')).stdout).toBe(
      `${id}\tunknown-evidence\t${DEPLOY}\tlist one a line`,
    );
    expect((await project.ratchet('review', 'show', id.slice(0, 4))).stdout).toContain('+ls -1');

    project.commit('Later work', { [DEPLOY]: '#!/bin/sh\nset -e\ncd site\nls\n' });
    project.write('NOTES.md', 'mine\n');
    expect(await jsonOf(project.ratchet('review', 'accept', id, '--json'))).toMatchObject({
      verdict: 'committed',
    });
    expect(project.read(DEPLOY)).toBe('#!/bin/sh\nset -e\ncd site\nls -1\n');
    expect(messageOf(project)).toContain('Why: Columns.');
    expect(messageOf(project)).toContain(
      'Ratchet-Accepted: by a person, from a terminal, despite unknown-evidence',
    );
    expect(project.dirty()).toEqual(['?? NOTES.md']);
    expect((await jsonOf(project.ratchet('review', 'accept', id, '--json'))).error.code).toBe(
      'already-settled',
    );
  });

  test('goes on waiting when it conflicts, is in the way of uncommitted work, or now fails', async () => {
    const { project, id } = await heldScript();
    const accept = (...args) => jsonOf(project.ratchet('review', 'accept', id, '--json', ...args));
    project.append(DEPLOY, 'echo mine');
    expect((await accept()).error.code).toBe('uncommitted-work');
    expect(project.read(DEPLOY)).toContain('echo mine');

    project.commit('Later work', { [DEPLOY]: 'cd site\nls -l\n' });
    expect((await accept()).error.code).toBe('held-conflict');

    project.commit('Back', { [DEPLOY]: 'cd site\nls\n' });
    await project.ratchet('init', '--validation-command', `! grep -e -1 ${DEPLOY}`);
    const head = project.head();
    expect(codesOf(await accept())).toContain('validation-failed');
    expect([project.head(), project.dirty()]).toEqual([head, []]);
    const status = await jsonOf(project.ratchet('status', '--json'));
    expect([status.run, status.held.length]).toEqual([undefined, 1]);
  });

  test('that is dropped can still be restored', async () => {
    const { project, id } = await heldScript();
    const { ref } = await jsonOf(
      project.ratchet('review', 'drop', id, '--reason', 'I like columns', '--json'),
    );
    expect((await project.ratchet('review', 'list')).stdout).toBe('Nothing waits for a person.');
    await project.ratchet('restore', ref);
    expect(project.read(DEPLOY)).toContain('ls -1');
  });

  test("is mended with a person's words, and goes through the whole gate again", async () => {
    const { project, id } = await heldScript();
    const server = await connect(project);
    await server.call('review', { action: 'mend', id, note: 'Use the long option.' });
    const { step } = await server.call('run_next');
    expect(step.brief).toContain('They say: Use the long option.');
    expect(project.read(DEPLOY)).toContain('ls -1');
    project.write(DEPLOY, 'cd site\nls --format=single-column\n');
    const { verdict, held } = await server.submit();
    expect(verdict).toBe('held');
    expect((await server.call('review')).held.map((each) => each.id)).toEqual([held]);
    expect(held).not.toBe(id);
  });

  test('with an unknown id is refused, naming those that wait', async () => {
    const { project, id } = await heldScript();
    const { exitCode, stderr } = await project.ratchet('review', 'drop', '../config');
    expect([exitCode, stderr.includes(id)]).toEqual([1, true]);
    expect((await project.ratchet('review', 'drop')).exitCode).toBe(2);
  });
});
