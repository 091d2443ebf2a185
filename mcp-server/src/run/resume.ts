import { join } from 'node:path';
import * as z from 'zod';
import { checkCanCommit } from '../git/commits.ts';
import { readStatus } from '../git/status.ts';
import { writeSummary } from '../report/summary.ts';
import { type Settings, settingsSchema } from '../settings/schema.ts';
import { loadSettings } from '../settings/store.ts';
import { RatchetError } from '../system/errors.ts';
import { type Format, readStored, writeStored } from '../system/stored.ts';
import { count } from '../system/wording.ts';
import { withCheckout, withRun } from './access.ts';
import { endVisit, visitOf } from './attempt/end-visit.ts';
import { groundNow } from './attempt/ground.ts';
import { rollBack } from './attempt/roll-back.ts';
import type { Caller } from './caller.ts';
import { type Current, currentRun, takeOwnership } from './owner.ts';
import { queuedTarget, requeue } from './queue.ts';
import { requirePosition, whyOffBranch } from './ready.ts';
import type { Run } from './run.ts';
import { recover, type StartRequest } from './start.ts';
import { runAway } from './worktree/places.ts';

const agentSchema = z.object({
  with: settingsSchema.shape.with,
  agentCommand: settingsSchema.shape.agentCommand,
});
type NamedAgent = z.infer<typeof agentSchema>;
const AGENT: Format<NamedAgent> = { version: 1, schema: agentSchema };

export function rememberAgent(runFolder: string, { with: kind, agentCommand }: Settings): void {
  writeStored(join(runFolder, 'agent.json'), AGENT, { with: kind, agentCommand });
}

function requireRun({ repo }: Caller, current: Current | undefined): Run {
  if (current) return current.run;
  throw new RatchetError('no-run', `There is no run to resume in ${repo.root}.`, 'Leave --resume out.');
}

/** The agent that was named for the checkout's last run. */
export function lastAgent(caller: Caller): NamedAgent {
  const { folder } = runAway(caller) ?? requireRun(caller, currentRun(caller));
  return readStored(join(folder, 'agent.json'), AGENT, caller.notify) ?? {};
}

/** Before a long wait: while a visit is open, a person's edit to its target would pass for the agent's. */
export function putVisitOff(caller: Caller): Promise<boolean> {
  return withRun(caller, async (run) => {
    const { attempt } = run.state;
    if (!attempt || attempt.followUp) return false;
    const { ground } = await groundNow(run, attempt);
    if (ground.kind === 'lost') return false;
    const { snapshot } = await rollBack(run, attempt, { reason: 'Put off' }, ground);
    await endVisit(run, attempt, visitOf(attempt, { outcome: 'interrupted', snapshot }));
    requeue(run, queuedTarget(attempt));
    run.save();
    return true;
  });
}

function refuseUnfit({ id, state, charter }: Run, request: StartRequest): void {
  if (state.done?.reason === 'no-targets-left')
    throw new RatchetError(
      'no-run',
      `Run ${id} has no target left.`,
      'Leave --resume out to start a new one.',
    );
  const wasBuiltin = charter.options.focus === 'removable';
  if (wasBuiltin === (request.focus === 'removable')) return;
  throw new RatchetError(
    'usage',
    `Run ${id} was planned for ${wasBuiltin ? 'the builtin agent' : 'a model, not for the builtin agent'}.`,
    `Resume it with --with ${wasBuiltin ? 'builtin' : 'claude, codex or command'}, or start a new run.`,
  );
}

/** A cap that is given counts from here. Else the run's own stands, or where that is used up, a new run's. */
function capFromHere({ caller, charter, visitCount }: Run, request: StartRequest): number {
  const { maxRefactors: earlier } = charter.options;
  if (request.maxRefactors === undefined && earlier > visitCount) return earlier;
  const more =
    request.maxRefactors ??
    loadSettings(caller.repo, caller.notify).maxRefactors ??
    request.defaultMaxRefactors;
  return more ? visitCount + more : 0;
}

/** What a resumed run takes from its request. All else stays as it began. */
export const RENEWED = [
  'model',
  'effort',
  'maxAllowedEffort',
  'maxAttempts',
  'maxConsecutiveFailures',
] as const satisfies (keyof Settings)[];

function reopen(run: Run, request: StartRequest): void {
  const { state, charter } = run;
  requeue(run, state.cutShort);
  for (const name of RENEWED)
    if (request[name] !== undefined) Object.assign(charter.options, { [name]: request[name] });
  charter.options.maxRefactors = capFromHere(run, request);
  run.saveCharter();
  Object.assign(state, { cutShort: undefined, done: undefined, endedAt: undefined, consecutiveFailures: 0 });
  // A baseline that was red may have been mended outside git, as by an install.
  state.baselines = [];
  takeOwnership(run);
  run.save();
}

/** Opens the checkout's last run again, however it stopped. Gives its folder. */
export function resumeRun(caller: Caller, request: StartRequest): Promise<string> {
  const isLive = ({ run, alive }: Current): boolean => alive && !run.state.done;
  return withCheckout(caller, isLive, async (current) => {
    const run = requireRun(caller, current);
    refuseUnfit(run, request);
    await recover(current);
    const status = await readStatus(caller.repo);
    const off = whyOffBranch(status, run.charter.branch);
    if (off?.code === 'branch-changed')
      throw new RatchetError(
        off.code,
        off.message,
        `Switch back to ${run.charter.branch}, or start a new run.`,
      );
    await checkCanCommit(caller.repo, requirePosition(status).head, caller.signal);
    reopen(run, request);
    const summary = run.summary();
    writeSummary(summary);
    const message = `Resumed run ${run.id} on ${summary.branch}: ${count(summary.counts.targetsLeft, 'target')} left.`;
    run.record({ type: 'run-resumed', message });
    return run.folder;
  });
}
