import type { Problem } from '../../problem.ts';
import type { Proposal } from '../../proposal.ts';

const FOLLOWS: RegExp =
  /^(assertion-(changed|removed|weakened)|test-(removed|returns-early|(input|cases|data)-changed)|example-changed)$/;

/** Tests must follow an interface that changes. Whether they do so fairly is then for a person to say. */
export function allowingForInterface(problems: Problem[], { plan }: Proposal): Problem[] {
  const changes = plan?.interfaceChanges.length || problems.some(({ code }) => code.startsWith('export-'));
  const mend = 'Leave the test as it was, or let a person confirm that it only follows the interface.';
  return problems.map((problem) =>
    changes && FOLLOWS.test(problem.code) ? { ...problem, mend, needsPerson: true } : problem,
  );
}
