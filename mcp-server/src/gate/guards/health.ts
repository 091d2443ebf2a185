import { count } from '../../system/wording.ts';
import type { Proposal } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { deadCodeProblems } from './health/new-dead-code.ts';
import { pastedProblem } from './health/pasted.ts';
import { linesGained, readingsOf } from './health/readings.ts';
import { changedFunctions, tangleProblem, worst } from './health/tangle.ts';

/** Judges the change as a whole, old files and new together, and objects only to a clear worsening. */
export const health: Guard = async (proposal) => {
  const readings = await readingsOf(proposal.files);
  if (readings.partial) return [];
  return [
    tangleProblem(readings) ?? [],
    (await pastedProblem(proposal, readings)) ?? [],
    await deadCodeProblems(proposal, readings),
  ].flat();
};

/** For the commit's trailer: the complexity of the worst changed function, and the lines of code. */
export async function describeHealth({ files }: Proposal): Promise<string | undefined> {
  const readings = await readingsOf(files);
  const { before, after } = changedFunctions(readings);
  const [was, is] = [worst(before, 'complexity'), worst(after, 'complexity')];
  const lines = linesGained(readings);
  const parts = [
    !readings.partial && was > 0 && is > 0 && was !== is && `complexity ${was} -> ${is}`,
    lines !== 0 && `${count(Math.abs(lines), 'line')} ${lines < 0 ? 'fewer' : 'more'}`,
  ];
  return parts.filter(Boolean).join(', ') || undefined;
}
