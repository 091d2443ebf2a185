import { join } from 'node:path';
import { runMessageHooks } from '../../gate/commit-hooks.ts';
import { lendHooks } from '../../git/export.ts';
import { hasHook, runHook } from '../../git/hooks.ts';
import { lastWordsIn } from '../../git/remotes.ts';
import { readStatus } from '../../git/status.ts';
import { RatchetError } from '../../system/errors.ts';
import { howItEnded, succeeded } from '../../system/run-process.ts';
import { withCopy } from '../../validation/copy/copy.ts';
import type { Finishing } from './finishing.ts';

function hookRefused(what: string, output: string = ''): RatchetError {
  return new RatchetError(
    'hook-failed',
    `${what} Nothing was changed.\n\n${output}`.trim(),
    'Mend what the hook names, or do this step by hand with git. Hooks are never skipped.',
  );
}

/** The message as the repository's hooks leave it. */
export async function approvedMessage(
  { run, logFolder }: Finishing,
  tree: string,
  draft: string,
): Promise<string> {
  const context = { repo: run.repo, tree, logFolder, signal: run.caller.signal };
  const { message, problem } = await runMessageHooks(context, draft);
  if (problem) throw hookRefused(problem.message, problem.output);
  return message;
}

/** On a copy, where the hook sees the merge staged and none of a person's work. */
export async function beforeMergeCommit(
  { run, logFolder }: Finishing,
  merge: { tree: string; head: string; branch: string },
): Promise<void> {
  const { repo, caller } = run;
  if (!(await hasHook(repo, 'pre-merge-commit'))) return;
  const status = { ...(await readStatus(repo)), branch: merge.branch };
  const log = join(logFolder, 'pre-merge-commit.log');
  const result = await withCopy(repo, { ...merge, status, leftOut: [] }, async ({ folder, variables }) =>
    runHook(await lendHooks(repo, folder), {
      name: 'pre-merge-commit',
      log,
      variables,
      signal: caller.signal,
    }),
  );
  if (result && !succeeded(result))
    throw hookRefused(`The repository's pre-merge-commit hook ${howItEnded(result)}.`, lastWordsIn(log));
}

export async function afterMerge({ run, logFolder }: Finishing): Promise<void> {
  const { repo, caller } = run;
  const log = join(logFolder, 'post-merge.log');
  const result = await runHook(repo, { name: 'post-merge', args: ['0'], log, signal: caller.signal });
  if (result && !succeeded(result)) caller.notify(`The post-merge hook ${howItEnded(result)}; see ${log}.`);
}
