import { absentEntry, type Entry, MODE, writeBlob } from '../git/objects.ts';
import { treeWithEntries } from '../git/trees.ts';
import { whyNoFaithfulCopy } from '../validation/copy/copy.ts';
import { judge } from '../validation/outcome.ts';
import type { Checks } from '../validation/run-checks.ts';
import { type Subject, validateOnCopy } from '../validation/validate-tree.ts';
import type { Candidate } from './candidate.ts';
import { oldTests } from './guards/suite/old-tests.ts';
import type { Problem } from './problem.ts';

async function treeWithOldTests(
  { checkout: { repo }, files, tree }: Candidate,
  tests: Map<string, Buffer | undefined>,
): Promise<string> {
  const entries: Entry[] = [];
  for (const [path, bytes] of tests) {
    const wasExecutable = files.some(({ before }) => before.path === path && before.mode === MODE.executable);
    const mode = wasExecutable ? MODE.executable : MODE.file;
    entries.push(bytes ? { path, mode, id: await writeBlob(repo, bytes) } : absentEntry(path, tree));
  }
  return treeWithEntries(repo, tree, entries);
}

/** Where a change touches tests and code, the tests as they were must pass on the new code too. */
export async function oldTestProblems(
  candidate: Candidate,
  subject: Subject,
  checks: Checks,
): Promise<Problem[]> {
  const tests = await oldTests(candidate);
  const [file] = tests.keys();
  if (!file) return [];
  const why = whyNoFaithfulCopy(subject.repo, subject.status, checks.command);
  if (why) {
    const message = `${file} changed with the code, and the old tests cannot be run on a copy: ${why}.`;
    return [
      { code: 'old-tests-not-run', file, message, mend: 'Leave the tests as they were.', needsPerson: true },
    ];
  }
  const outcome = await validateOnCopy(
    { ...subject, tree: await treeWithOldTests(candidate, tests) },
    checks,
  );
  if (judge(outcome, checks.baseline) === 'passed') return [];
  return [
    {
      code: 'old-tests-fail',
      file,
      message: `The tests as they were before this change fail on the new code, so its edit to ${file} hides a difference.`,
      mend: 'Put the tests back, and mend the code until they pass.',
      output: outcome.digest,
      log: outcome.log,
    },
  ];
}
