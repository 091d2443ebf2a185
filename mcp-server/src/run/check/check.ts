import { mkdirSync } from 'node:fs';
import { type Candidate, propose } from '../../gate/candidate.ts';
import type { Evidence } from '../../gate/evidence/evidence.ts';
import { gatherEvidence } from '../../gate/evidence/gather.ts';
import { belowLevel, evidenceProblems, unmeasured } from '../../gate/evidence/judge.ts';
import { runGuards } from '../../gate/guards/guards.ts';
import { oldTestProblems } from '../../gate/old-tests.ts';
import { hasFault, type Problem } from '../../gate/problem.ts';
import { validationProblems } from '../../gate/validation-problems.ts';
import { type Diffstat, treeOf } from '../../git/objects.ts';
import { checkoutStatePath } from '../../git/repository.ts';
import { DEFAULT_EVIDENCE, type Settings } from '../../settings/schema.ts';
import { removeFolder } from '../../system/files.ts';
import { succeeded } from '../../system/run-process.ts';
import { whyNoFaithfulCopy } from '../../validation/copy/copy.ts';
import { surroundingsMark } from '../../validation/ignored-files.ts';
import { ValidationMemory } from '../../validation/memory.ts';
import { canJudgeChanges, describeOutcome, type Outcome } from '../../validation/outcome.ts';
import { commandFor } from '../../validation/plan.ts';
import type { Checks } from '../../validation/run-checks.ts';
import {
  peoplesChanges,
  type Subject,
  validateOnCopy,
  validateTree,
} from '../../validation/validate-tree.ts';
import { withCheckout } from '../access.ts';
import { withBackups } from '../backups.ts';
import type { Caller } from '../caller.ts';
import { requireValidation } from '../find-validation.ts';
import { isSomeoneElses } from '../owner.ts';
import { type Project, readProject, unwatchedFiles } from '../project.ts';
import { tasteForRange } from '../taste/judging.ts';
import { type RangeRequest, rangeOf } from './range.ts';

export interface CheckRequest extends RangeRequest, Settings {
  /** False keeps it to the static guards. */
  validate?: boolean;
  guards?: string[];
}

interface Examined {
  problems: Problem[];
  validation?: string;
  evidence?: Evidence;
}

export interface Checked extends Examined {
  verdict: 'passed' | 'rejected' | 'held';
  base: string;
  files: string[];
  diffstat: Diffstat;
  /** Holds the diff and the checks' output, until the next check. */
  logs: string;
}

/** How the checks did before the change. A base that is red for no allowed reason sets no bar. */
async function baselineOf(
  { settings }: Project,
  subject: Subject,
  base: string,
  checks: Checks,
): Promise<Outcome | undefined> {
  const { repo, status, memory } = subject;
  if (whyNoFaithfulCopy(repo, status, checks.command)) return undefined;
  const key = { tree: await treeOf(repo, base), surroundings: surroundingsMark(repo.root, status) };
  const known = memory.recall(key, checks.command);
  if (known) return known;
  const outcome = await validateOnCopy({ ...subject, tree: key.tree, head: base }, checks);
  if (!succeeded(outcome)) return settings.allowRedBaseline && canJudgeChanges(outcome) ? outcome : undefined;
  memory.remember(key, outcome);
  return outcome;
}

async function examine(
  project: Project,
  candidate: Candidate,
  subject: Subject,
  given: Checks,
): Promise<Examined> {
  const checks = { ...given, baseline: await baselineOf(project, subject, candidate.base, given) };
  const { outcome } = await validateTree(subject, checks);
  const validation = describeOutcome(outcome);
  const problems = validationProblems(outcome, checks.baseline, []);
  if (!hasFault(problems)) problems.push(...(await oldTestProblems(candidate, subject, checks)));
  const { evidence: wanted = DEFAULT_EVIDENCE } = project.settings;
  if (hasFault(problems) || wanted === 'off') return { problems, validation };
  const gathered = await gatherEvidence({
    repo: project.repo,
    proposal: candidate,
    copy: subject,
    checks,
    outcome,
    wanted,
  });
  if ('problem' in gathered) return { problems: [...problems, gathered.problem], validation };
  const { evidence } = gathered;
  const doubts = evidenceProblems([...belowLevel(evidence, wanted), ...unmeasured(evidence)]);
  return { problems: [...problems, ...doubts], validation, evidence };
}

function runCode(
  caller: Caller,
  project: Project,
  candidate: Candidate,
  at: { head: string; logFolder: string },
): Promise<Examined> {
  const { checkout, tree, own, files, mentioned } = candidate;
  const paths = files.map(({ path }) => path);
  const checks: Checks = {
    ...project.settings,
    command: commandFor(requireValidation(project), paths),
    logFolder: at.logFolder,
    signal: caller.signal,
    onOutput: caller.onCommandOutput,
  };
  return withBackups(
    { root: caller.repo.root, folder: checkoutStatePath(caller.repo, 'uncommitted', String(Date.now())) },
    peoplesChanges(checkout.memory, checkout.status),
    caller.notify,
    () =>
      examine(project, candidate, { ...checkout, tree, head: at.head, own, leftOut: [], mentioned }, checks),
  );
}

/** The gate, on anyone's commits or on the working tree. It commits nothing and calls no reviewer. */
export function checkChange(caller: Caller, request: CheckRequest): Promise<Checked> {
  return withCheckout(
    caller,
    (current) => isSomeoneElses(caller, current),
    async () => {
      const { repo, notify, signal } = caller;
      const project = await readProject(caller, request);
      const { status, settings } = project;
      const memory = new ValidationMemory(repo, notify);
      const range = await rangeOf(project, request, memory, notify);
      const logFolder = checkoutStatePath(repo, 'check');
      removeFolder(logFolder);
      mkdirSync(logFolder, { recursive: true });
      const checkout = { repo, status, memory, unwatched: unwatchedFiles(project) };
      const { wishes } = await tasteForRange(caller, range);
      const candidate = await propose({
        ...range,
        checkout,
        logFolder,
        target: [],
        wishes,
        settings,
        signal,
      });
      if (candidate.files.length === 0)
        notify('Nothing differs from the base, so there is nothing to check.');
      const guarded = await runGuards(candidate, request.guards);
      const runs = request.validate !== false && !hasFault(guarded) && candidate.files.length > 0;
      const examined = runs
        ? await runCode(caller, project, candidate, { ...range, logFolder })
        : { problems: [] };
      const problems = [...guarded, ...examined.problems];
      const verdict = hasFault(problems) ? 'rejected' : problems.length > 0 ? 'held' : 'passed';
      return {
        verdict,
        ...examined,
        problems,
        base: range.base,
        files: candidate.files.map(({ path }) => path),
        diffstat: candidate.diffstat,
        logs: logFolder,
      };
    },
  );
}
