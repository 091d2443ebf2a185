import type { Problem } from '../problem.ts';
import type { Proposal } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { CODE_GUARDS } from './list.ts';
import { TEST_GUARDS } from './tests/list.ts';

const GUARDS: Record<string, Guard> = { ...TEST_GUARDS, ...CODE_GUARDS };

export const GUARD_NAMES: string[] = Object.keys(GUARDS);

export async function runGuards(proposal: Proposal, names: string[] = GUARD_NAMES): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [name, guard] of Object.entries(GUARDS))
    if (names.includes(name)) problems.push(...(await guard(proposal)));
  return problems;
}
