import { succeeded } from '../../../system/run-process.ts';
import { withCopy } from '../../../validation/copy/copy.ts';
import { narrowCommand } from '../../../validation/narrow/narrow.ts';
import { testsReaching } from '../../../validation/narrow/reaching-tests.ts';
import type { CodeChange } from '../changed-code.ts';
import type { EvidenceRequest } from '../request.ts';
import { CopyBench } from './copy-bench.ts';

/** The tests that reach the change, then all tests, then the whole validation. */
async function commandsFor(
  { proposal, checks, outcome }: EvidenceRequest,
  changes: CodeChange[],
): Promise<string[]> {
  const codebase = await proposal.after.codebase();
  const narrowing = {
    text: (path: string): string | undefined => codebase.text(path),
    stopsEarly: succeeded(outcome),
  };
  const tests = testsReaching(
    codebase,
    changes.map(({ path }) => path),
  );
  return [
    narrowCommand(checks.command, { ...narrowing, tests }),
    narrowCommand(checks.command, narrowing),
    checks.command,
  ];
}

export async function withBench<T>(
  request: EvidenceRequest,
  changes: CodeChange[],
  work: (bench: CopyBench) => Promise<T>,
): Promise<T> {
  const { repo, checks, outcome: validation } = request;
  const commands = await commandsFor(request, changes);
  return withCopy(repo, request.copy, (copy) => work(new CopyBench({ copy, checks, validation, commands })));
}
