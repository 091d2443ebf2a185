import { checkCanCommit } from '../git/commits.ts';
import { explain, RatchetError } from '../system/errors.ts';
import { count, listed } from '../system/wording.ts';
import type { Resolution } from '../targets/resolve.ts';
import { ownsTarget } from '../targets/shard.ts';
import type { Rule } from '../taste/rules/rule.ts';
import type { Outcome } from '../validation/outcome.ts';
import { commandFor } from '../validation/plan.ts';
import { withCheckout } from './access.ts';
import type { Caller } from './caller.ts';
import { baselineAt, whyRed } from './checks.ts';
import { closeRun } from './close.ts';
import { requireValidation } from './find-validation.ts';
import { withDependents } from './jobs/dependents.ts';
import { refuseNestedRun } from './nesting.ts';
import { isForMigrations, optionsOf, type StartRequest } from './options.ts';
import { type Current, takeOwnership } from './owner.ts';
import { type Project, readProject, targetsOf, unwatchedFiles } from './project.ts';
import { pruneOldRuns } from './prune.ts';
import { requirePosition } from './ready.ts';
import { Run } from './run.ts';
import type { RunOptions } from './state.ts';
import { judgingTaste } from './taste/judging.ts';
import { learnFromReverts } from './taste/learn.ts';
import { type TestReach, testReachOf } from './test-reach.ts';

/** The heartbeat's period, with room for a busy machine. */
const LAST_SEEN_SLACK_MS = 10_000;

export type { StartRequest };

export interface Started extends Resolution {
  run: string;
  branch: string;
  options: RunOptions;
  baseline?: Outcome;
  testReach?: TestReach;
  logs: string;
}

/** Closes a run whose owner died. Its attempt is saved and rolled back, but for what was edited after it died. */
export async function recover(current: Current | undefined): Promise<void> {
  if (!current || current.run.state.done || current.alive) return;
  const { run, owner, lastSeen } = current;
  const message = `Run ${run.id} was interrupted: its process, ${owner.pid}, is gone.`;
  run.caller.notify(`${message} Recovering it; its logs are in ${run.folder}.`);
  await closeRun(run, { reason: 'interrupted', message }, lastSeen + LAST_SEEN_SLACK_MS);
}

function pathsSkippedAs({ skipped }: Resolution, code: string): string[] {
  return skipped.filter((each) => each.code === code).map(({ path }) => path);
}

/** That all is clean, or was tried before, is no failure; any other empty queue is. */
function refuseEmptyQueue(resolution: Resolution): void {
  if (resolution.targets.length + resolution.withoutFindings > 0) return;
  const uncommitted = pathsSkippedAs(resolution, 'uncommitted');
  if (pathsSkippedAs(resolution, 'tried').length > 0) return;
  if (uncommitted.length > 0) {
    throw new RatchetError(
      'uncommitted-targets',
      `No target is left: ${listed(uncommitted)} has uncommitted changes.`,
      'Commit or stash that work first, and start again.',
    );
  }
  const reasons = resolution.skipped.map(({ path, reason }) => `${path} ${reason}`);
  throw new RatchetError(
    'no-targets',
    `No target is left: ${listed(reasons, 5)}.`,
    'Name other files. A vendored or generated one is tried when it is named outright.',
  );
}

function announce(run: Run, resolution: Resolution): void {
  const { targets, validation, branch } = run.charter;
  const message = `Run ${run.id} on ${branch}: ${count(targets.length, 'target')}, validated by: ${validation.command}`;
  run.record({ type: 'run-started', message, run: run.id, branch, targets: targets.length });
  if (targets.length === 0 && resolution.withoutFindings > 0) {
    run.notify(
      run.charter.options.focus === 'removable'
        ? 'The scan found no dead code that can be removed without a model there. `ratchet scan` shows what else is worth cleaning; for that, add --with claude, --with codex or --agent-command.'
        : 'The scan found no finding of that kind there. `ratchet scan` shows what else is worth cleaning.',
    );
  }
  const [uncommitted = [], tried = []] = ['uncommitted', 'tried'].map((code) =>
    pathsSkippedAs(resolution, code),
  );
  if (uncommitted.length > 0)
    run.notify(
      `Skipped ${listed(uncommitted)}: uncommitted changes. Commit or stash them to have them cleaned.`,
    );
  if (tried.length > 0)
    run.notify(
      `Skipped ${listed(tried)}: already tried on this content. Name a file outright to try it again.`,
    );
}

async function firstBaseline(run: Run, { status }: Project): Promise<Outcome | undefined> {
  const [target] = run.charter.targets;
  if (!target) return undefined;
  try {
    const command = commandFor(run.charter.validation, target.files);
    const baseline = await baselineAt(run, { status, head: requirePosition(status).head }, command);
    const red = whyRed(run, baseline);
    if (red) throw red;
    const known = baseline.results?.failures ?? [];
    if (known.length > 0)
      run.notify(
        `Going on beside ${count(known.length, 'known failure')}: ${listed(known)}. No new one is admitted.`,
      );
    if (known.length > 0 && command.includes('&&')) {
      run.notify('Warning: a known failure stops whatever follows it after && in the validation command.');
    }
    run.save();
    return baseline;
  } catch (error) {
    const { code, message } = explain(error);
    await closeRun(run, {
      reason: code === 'red-baseline' || code === 'interrupted' ? code : 'error',
      message,
    });
    throw error;
  }
}

async function queueOf(
  caller: Caller,
  project: Project,
  request: StartRequest,
  rules: Rule[] | undefined,
): Promise<Resolution> {
  if (isForMigrations(request)) return { targets: [], skipped: [], withoutFindings: 0 };
  const resolution = await targetsOf(caller, project, request, rules);
  refuseEmptyQueue(resolution);
  const { shard, jobs = 1 } = request;
  const targets = resolution.targets.filter((target) => !shard || ownsTarget(shard, target));
  return { ...resolution, targets: jobs > 1 ? await withDependents(caller, project, targets) : targets };
}

/** For a run in a worktree: the person's checkout, whose taste counts, and its branch. */
interface Origin {
  home: Caller;
  baseBranch?: string;
}

export function startRun(caller: Caller, request: StartRequest, origin?: Origin): Promise<Started> {
  refuseNestedRun(caller.repo);
  const isLive = ({ run, alive }: Current): boolean => alive && !run.state.done;
  return withCheckout(caller, isLive, async (current) => {
    await recover(current);
    const project = await readProject(caller, request);
    const { branch, head } = requirePosition(project.status);
    const [taste] = await Promise.all([judgingTaste(origin?.home ?? caller), learnFromReverts(caller.repo)]);
    const options = optionsOf(request, project);
    const resolution = await queueOf(caller, project, request, taste.tasteRules);
    const validation = requireValidation(project);
    await checkCanCommit(caller.repo, head, caller.signal);
    const isMeasured =
      options.evidence !== 'off' && options.focus !== 'removable' && !isForMigrations(request);
    const testReach = isMeasured ? await testReachOf(caller, project, resolution.targets) : undefined;
    const run = Run.create(caller, {
      root: caller.repo.root,
      branch,
      base: head,
      worktree: origin && { home: origin.home.repo.root, baseBranch: origin.baseBranch },
      startedAt: new Date().toISOString(),
      options,
      ...taste,
      validation,
      targets: resolution.targets,
      skipped: resolution.skipped,
      unwatched: unwatchedFiles(project),
    });
    takeOwnership(run);
    announce(run, resolution);
    if (testReach) run.record({ type: 'test-reach', ...testReach, unreached: testReach.unreached.length });
    await pruneOldRuns(run);
    return {
      run: run.id,
      branch,
      options,
      ...resolution,
      testReach,
      baseline: await firstBaseline(run, project),
      logs: run.folder,
    };
  });
}
