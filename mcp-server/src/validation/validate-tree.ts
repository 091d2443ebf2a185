import { join } from 'node:path';
import { couldSwayValidation } from '../analysis/file-kinds.ts';
import type { Repository } from '../git/repository.ts';
import { type Change, readStatus, type Status, writtenBetween } from '../git/status.ts';
import { markOf } from '../git/worktrees.ts';
import { RatchetError } from '../system/errors.ts';
import { entriesOf, statOf } from '../system/files.ts';
import { succeeded } from '../system/run-process.ts';
import { listed } from '../system/wording.ts';
import { noFaithfulCopy, whyNoFaithfulCopy, withCopy } from './copy/copy.ts';
import { surroundingsMark } from './ignored-files.ts';
import { isToolOutput } from './leftovers.ts';
import type { ValidationMemory } from './memory.ts';
import { judge, type Outcome } from './outcome.ts';
import { type Checks, runChecks } from './run-checks.ts';
import { undoRewrites } from './suite-writes.ts';

/** A tree to validate, and how the checkout stands to it. */
export interface Subject {
  repo: Repository;
  memory: ValidationMemory;
  tree: string;
  head: string;
  /** Read before the tree was made, so that any later edit shows. */
  status: Status;
  /** The uncommitted changes that the tree holds. */
  own: string[];
  /** Tracked files whose changes `git status` would not show. */
  unwatched: string[];
  /** Ignored files that the result may not rest on. */
  leftOut: string[];
  /** Uncommitted documents that the tree's code names. */
  mentioned?: string[];
}

export interface Validated {
  outcome: Outcome;
  /** What the suite, or anyone, wrote in the checkout meanwhile. */
  written: string[];
}

export function isArtefact(memory: ValidationMemory, change: { path: string; untracked: boolean }): boolean {
  return change.untracked && (isToolOutput(change.path) || memory.artefacts.has(change.path));
}

export function peoplesChanges(memory: ValidationMemory, status: Status): Change[] {
  return status.changes.filter((change) => !isArtefact(memory, change));
}

/** What the checkout holds beyond the tree, that a suite might notice. */
export function swayingFiles(
  subject: Pick<Subject, 'memory' | 'status' | 'own' | 'unwatched' | 'leftOut' | 'mentioned'>,
): string[] {
  const own = new Set(subject.own);
  const foreign = subject.status.changes.filter(
    (change) => !own.has(change.path) && !isArtefact(subject.memory, change),
  );
  return [
    ...[...foreign.map(({ path }) => path), ...subject.unwatched].filter(couldSwayValidation),
    ...subject.leftOut,
    ...(subject.mentioned ?? []),
  ];
}

/** `suspects` changed in the checkout during a run there; those that change here too are the suite's. */
export function validateOnCopy(subject: Subject, checks: Checks, suspects: string[] = []): Promise<Outcome> {
  return withCopy(subject.repo, subject, async ({ folder, variables }) => {
    const absent = suspects.filter((path) => !statOf(join(folder, path)));
    const reports = async (): Promise<string[]> =>
      entriesOf(folder).map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
    const outcome = await runChecks(checks, { cwd: folder, onCopy: true, variables, reports });
    subject.memory.learnArtefacts(absent.filter((path) => statOf(join(folder, path))));
    const rewritten = await undoRewrites(subject.repo, subject.tree, folder, suspects);
    if (rewritten.length > 0) subject.memory.learnThatSuiteRewrites();
    return outcome;
  });
}

export async function runInCheckout(
  repo: Repository,
  before: Status,
  checks: Checks,
): Promise<Validated & { after: Status }> {
  let after = before;
  const reports = async (): Promise<string[]> => {
    after = await readStatus(repo);
    return [...writtenBetween(before, after), ...after.ignored];
  };
  const outcome = await runChecks(checks, {
    cwd: repo.root,
    onCopy: false,
    variables: markOf(repo)?.variables,
    reports,
  });
  return { outcome, after, written: writtenBetween(before, after) };
}

/** A run in the checkout stands only if nothing that it could have read changed under it. */
async function validateInCheckout(subject: Subject, checks: Checks): Promise<Validated & { after: Status }> {
  const { repo, memory, status, own } = subject;
  const run = await runInCheckout(repo, status, checks);
  const untracked = new Set(run.after.changes.filter((change) => change.untracked).map(({ path }) => path));
  const wasUntracked = new Set(status.changes.filter((change) => change.untracked).map(({ path }) => path));
  const isLoose = (path: string): boolean =>
    !own.includes(path) && (untracked.has(path) || wasUntracked.has(path));
  const doubtful = run.written.filter(
    (path) =>
      own.includes(path) ||
      (couldSwayValidation(path) && !isArtefact(memory, { path, untracked: isLoose(path) })),
  );
  if ((doubtful.length === 0 && run.after.head === status.head) || run.outcome.limit) return run;

  const why = whyNoFaithfulCopy(repo, run.after, checks.command);
  if (!why) {
    const stray = { ...subject, status: run.after };
    return { ...run, outcome: await validateOnCopy(stray, checks, doubtful) };
  }
  if (doubtful.length === 0 || !doubtful.every(isLoose)) {
    throw new RatchetError(
      'changed-during-validation',
      `${listed(doubtful) || 'HEAD'} changed while the checks ran, and they cannot be repeated on a copy: ${why}.`,
      'Try again. If the checks themselves rewrite tracked files, name a command that does not.',
    );
  }
  memory.learnArtefacts(doubtful);
  return run;
}

/** Runs the checks on exactly this tree: in the checkout when that is the same thing, else on a copy. */
export async function validateTree(subject: Subject, checks: Checks): Promise<Validated> {
  const { repo, memory, tree, status } = subject;
  const swaying = swayingFiles(subject);
  const why = swaying.length > 0 ? whyNoFaithfulCopy(repo, status, checks.command) : undefined;
  if (why) throw noFaithfulCopy(why, listed(swaying));
  const known = memory.recall({ tree, surroundings: surroundingsMark(repo.root, status) }, checks.command);
  if (known && judge(known, checks.baseline) === 'passed') return { outcome: known, written: [] };

  const { outcome, written, after } =
    swaying.length > 0 || (memory.suiteRewrites && !whyNoFaithfulCopy(repo, status, checks.command))
      ? { outcome: await validateOnCopy(subject, checks), written: [], after: status }
      : await validateInCheckout(subject, checks);
  if (succeeded(outcome))
    memory.remember({ tree, surroundings: surroundingsMark(repo.root, after) }, outcome);
  return { outcome, written };
}
