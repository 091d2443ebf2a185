import { expect, onTestFinished, test, vi } from 'vitest';
import { openRepository } from '../../mcp-server/src/git/repository.ts';
import { drive } from '../../mcp-server/src/runner/drive.ts';
import { Budget } from '../../mcp-server/src/runner/limits/budget.ts';
import { CHECK, MATH, makeProject, type Project } from '../support/project.ts';

async function driveIn(project: Project, agent, budget: Budget, onEvent?) {
  for (const [name, value] of Object.entries(project.env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return drive(
    { repo: await openRepository(project.root), driver: 'terminal', notify: () => undefined, onEvent },
    { paths: [MATH], validationCommand: CHECK, evidence: 'off', maxRefactors: 1, maxAttempts: 1 },
    { agent, budget, timeoutSeconds: 0, sleepSeconds: 0 },
  );
}

test('through a long wait the checkout is clean, and the visit then starts anew and counts once', async () => {
  const project = makeProject();
  const resetsAt = Date.now() + 3 * 3600_000;
  const seen = [];
  const agent = async ({ onSpent }) => {
    project.append(MATH, seen.length === 0 ? '// half' : '// whole');
    onSpent({ inputTokens: 10 });
    return seen.length === 0
      ? {
          problem: { code: 'agent-failed', message: 'Limit.', mend: '' },
          setback: { kind: 'usage-limit', resetsAt },
        }
      : { answer: { summary: 'tidy', why: 'Untidy.' } };
  };
  onTestFinished(() => void vi.useRealTimers());
  const { visits } = await driveIn(project, agent, new Budget({}, () => Date.now()), ({ type, until }) => {
    if (type !== 'waiting') return;
    seen.push([Date.parse(until), project.dirty()]);
    vi.useFakeTimers({ toFake: ['Date'], now: resetsAt, shouldAdvanceTime: true });
  });
  expect(seen).toEqual([[resetsAt, []]]);
  expect(visits).toMatchObject([{ outcome: 'committed', attempts: 1, usage: { calls: 2, inputTokens: 20 } }]);
  expect(project.read(MATH)).not.toContain('half');
});

test('an answer that used up the tokens still lands, and no loop with that budget calls again', async () => {
  const budget = new Budget({ maxTokens: 100 });
  const project = makeProject();
  const agent = vi.fn(async ({ onSpent }) => {
    project.append(MATH, '// tidy');
    onSpent({ inputTokens: 90, outputTokens: 10 });
    return { answer: { summary: 'tidy', why: 'Untidy.' } };
  });
  expect((await driveIn(project, agent, budget)).counts.commits).toBe(1);
  expect(await driveIn(makeProject(), agent, budget)).toMatchObject({
    done: { reason: 'max-tokens' },
    visits: [],
  });
  expect(agent).toHaveBeenCalledOnce();
});
