import { join } from 'node:path';
import { lendHooks } from '../git/export.ts';
import { hookFile } from '../git/hooks.ts';
import type { Repository } from '../git/repository.ts';
import { readStatus, type Status, writtenBetween } from '../git/status.ts';
import { withIndexOf } from '../git/trees.ts';
import { readWorkingFile, writeWorkingFile } from '../git/working-files.ts';
import { RatchetError } from '../system/errors.ts';
import { statOf } from '../system/files.ts';
import { readText } from '../system/text.ts';
import { whyNoFaithfulCopy, withCopy } from '../validation/copy/copy.ts';
import { swayingFiles } from '../validation/validate-tree.ts';
import { allChanges, type Candidate } from './candidate.ts';
import { type HookContext, hookProblem } from './commit-hooks.ts';
import type { Problem } from './problem.ts';

const TOOLS_THAT_STASH: string[] = [
  'node_modules/.bin/lint-staged',
  'node_modules/.bin/nano-staged',
  '.pre-commit-config.yaml',
  'lefthook.yml',
  '.overcommit.yml',
];

export interface HookRun {
  problem?: Problem;
  /** What it, or anyone, wrote in the checkout meanwhile. */
  written: string[];
}

/** Such a hook resets the working tree when it fails, and with it whatever a person typed while it ran. */
async function stashes(repo: Repository): Promise<boolean> {
  if (TOOLS_THAT_STASH.some((path) => statOf(join(repo.root, path)))) return true;
  const file = await hookFile(repo, 'pre-commit');
  return (
    file !== undefined &&
    (statOf(file)?.size ?? 0) < 100_000 &&
    /\bstash\b|-staged\b/.test(readText(file) ?? '')
  );
}

async function inCheckout(context: HookContext, before: Status): Promise<HookRun> {
  const problem = await withIndexOf(context.repo, context.tree, (index) =>
    hookProblem(context, { name: 'pre-commit', index }),
  );
  return { problem, written: writtenBetween(before, await readStatus(context.repo)) };
}

function onCopy(context: HookContext, candidate: Candidate, status: Status): Promise<HookRun> {
  const { repo, tree } = context;
  return withCopy(
    repo,
    { tree, head: candidate.base, status, leftOut: [] },
    async ({ folder, variables }) => {
      const copy = await lendHooks(repo, folder);
      const before = new Map(allChanges(candidate).map(({ path }) => [path, readWorkingFile(copy, path)]));
      const problem = await hookProblem({ ...context, repo: copy }, { name: 'pre-commit', variables });
      const edited = writtenBetween(candidate.checkout.status, await readStatus(repo));
      const written: string[] = [];
      for (const [path, old] of before) {
        const now = readWorkingFile(copy, path);
        if (!now || old?.bytes.equals(now.bytes)) continue;
        // A hook that resets the file has rewritten nothing.
        if (candidate.files.some((file) => file.path === path && file.oldBytes?.equals(now.bytes))) continue;
        if (edited.includes(path)) {
          throw new RatchetError(
            'changed-during-validation',
            `The pre-commit hook rewrites ${path}, which someone has just edited too.`,
            'Read `git diff`, and try again.',
          );
        }
        writeWorkingFile(repo, path, now);
        written.push(path);
      }
      return { problem, written };
    },
  );
}

/** Runs the hook in the checkout only where it can neither see nor harm a person's work there. */
export async function runPreCommit(context: HookContext, candidate: Candidate): Promise<HookRun> {
  const { repo } = context;
  const status = await readStatus(repo);
  const disturbed = writtenBetween(candidate.checkout.status, status).some((path) =>
    candidate.own.includes(path),
  );
  const crowded =
    disturbed || swayingFiles({ ...candidate.checkout, status, own: candidate.own, leftOut: [] }).length > 0;
  const apart = (crowded || (await stashes(repo))) && !whyNoFaithfulCopy(repo, status, '');
  return apart ? onCopy(context, candidate, status) : inCheckout(context, status);
}
