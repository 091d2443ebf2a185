import { type Outcome, testsRun } from '../validation/outcome.ts';
import { onlyAddsTests } from './guards/suite/additions.ts';
import type { Problem } from './problem.ts';
import { isTestFile } from './product-code.ts';
import type { Proposal } from './proposal.ts';

/** Characterization tests count only when they pass on the code as it was. */
export async function notOnlyTests(proposal: Proposal): Promise<Problem[]> {
  if (await onlyAddsTests(proposal)) return [];
  const { path: file, added } = proposal.files.find((each) => !isTestFile(each)) ?? proposal.files[0] ?? {};
  return [
    {
      code: 'not-only-tests',
      file,
      line: added?.[0],
      message: `This step may only add tests, and it changes more than that in ${file}.`,
      mend: 'Take that back. Ratchet tries the cleanup again by itself.',
    },
  ];
}

/** A new file of tests that the runner does not collect has shown nothing. */
export function testsNotRun({ files }: Proposal, outcome: Outcome, baseline: Outcome | undefined): Problem[] {
  const isCounted = baseline !== undefined && testsRun(baseline) > 0;
  if (!isCounted || testsRun(outcome) > testsRun(baseline) || files.some(({ oldBytes }) => oldBytes))
    return [];
  return [
    {
      code: 'tests-not-run',
      file: files[0]?.path,
      message: `\`${outcome.command}\` ran no more tests than before, so it does not find ${files[0]?.path}.`,
      mend: 'Put the tests where the runner looks, and name the file as its neighbours are named.',
    },
  ];
}
