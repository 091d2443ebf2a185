import { join } from 'node:path';
import { compareTrees, treeOf } from '../../git/objects.ts';
import { checkoutStatePath } from '../../git/repository.ts';
import { RatchetError } from '../../system/errors.ts';
import { howItEnded } from '../../system/run-process.ts';
import { whyNoFaithfulCopy } from '../../validation/copy/copy.ts';
import { ValidationMemory } from '../../validation/memory.ts';
import { describeOutcome, judge, type Outcome } from '../../validation/outcome.ts';
import { commandFor } from '../../validation/plan.ts';
import type { Checks } from '../../validation/run-checks.ts';
import {
  peoplesChanges,
  type Subject,
  validateOnCopy,
  validateTree,
} from '../../validation/validate-tree.ts';
import { withBackups } from '../backups.ts';
import { readProject, unwatchedFiles } from '../project.ts';
import type { Done, Finishing } from './finishing.ts';

export type Validation = NonNullable<Done['validation']>;

/** Hours may have passed since the run, so no earlier result stands in. */
class NothingRecalled extends ValidationMemory {
  override recall(): undefined {
    return undefined;
  }
}

/** A tree, the commit that it stands on or is, and the commit that it is a change to. */
export interface Result {
  tree: string;
  head: string;
  from?: string;
}

async function checksOf({ run, request, logFolder }: Finishing, { tree, from }: Result): Promise<Checks> {
  const { charter, state, caller } = run;
  const changes = from ? (await compareTrees(run.repo, from, tree)).changes : [];
  const files = changes.map(({ path }) => path);
  const command = request.validationCommand ?? commandFor(charter.validation, files);
  const known = state.baselines.find(({ outcome }) => outcome.command === command)?.outcome;
  return {
    command,
    // Known failures stay allowed. The count of tests is no bar, since other work may have changed it.
    baseline: known?.results && { ...known, results: { ...known.results, passed: 0, failed: 0 } },
    validationTimeout: request.validationTimeout ?? charter.options.validationTimeout,
    silenceTimeout: request.silenceTimeout ?? charter.options.silenceTimeout,
    logFolder: join(logFolder, 'validation'),
    signal: caller.signal,
    onOutput: caller.onCommandOutput,
    onStart: (_, onCopy) =>
      caller.onEvent?.({
        type: 'validation-started',
        message: `Validating${onCopy ? ' on a copy' : ''}: ${command}`,
      }),
  };
}

async function runWhereFaithful(subject: Subject, checks: Checks): Promise<Outcome> {
  const { repo, status, tree } = subject;
  if (status.head && tree === (await treeOf(repo, status.head)))
    return (await validateTree(subject, checks)).outcome;
  const why = whyNoFaithfulCopy(repo, status, checks.command);
  if (!why) return validateOnCopy(subject, checks);
  throw new RatchetError(
    'no-faithful-copy',
    `The checks must run on a copy, and no faithful copy can be made: ${why}.`,
    'Mend that, or name another command with `ratchet finish --validation-command`.',
  );
}

export async function validateResult(finishing: Finishing, result: Result): Promise<Validation> {
  const { repo, caller } = finishing.run;
  const [project, checks] = await Promise.all([readProject(caller), checksOf(finishing, result)]);
  const { status } = project;
  const memory = new NothingRecalled(repo, caller.notify);
  const subject = {
    ...result,
    repo,
    memory,
    status,
    own: [],
    unwatched: unwatchedFiles(project),
    leftOut: [],
  };
  const outcome = await withBackups(
    { root: repo.root, folder: checkoutStatePath(repo, 'uncommitted', String(Date.now())) },
    peoplesChanges(memory, status),
    caller.notify,
    () => runWhereFaithful(subject, checks),
  );
  const { log, command, digest } = outcome;
  if (judge(outcome, checks.baseline) === 'passed')
    return { passed: true, summary: describeOutcome(outcome), log };
  return { passed: false, summary: `\`${command}\` ${howItEnded(outcome)}`, log, digest: digest.trim() };
}

export async function validateTip(finishing: Finishing): Promise<Validation> {
  const { run, tip, base } = finishing;
  return validateResult(finishing, { tree: await treeOf(run.repo, tip), head: tip, from: base?.tip });
}

export function requireGreen(
  { passed, summary, digest, log }: Validation,
  where: string,
  next: string,
): void {
  if (passed) return;
  throw new RatchetError(
    'validation-failed',
    `${where}, ${summary}, so nothing was changed.\n\n${digest}\n\nFull output: ${log}`,
    next,
  );
}
