import type { Repository } from '../git/repository.ts';
import { RatchetError } from '../system/errors.ts';

// The mark names repositories, so that an agent can still run tests that start Ratchet on others.
const VARIABLE = 'RATCHET_AGENT_IN';

function marked(): string[] {
  return process.env[VARIABLE]?.split('\n') ?? [];
}

/** For an agent's environment. The checks do not get it. */
export function nestingMark({ commonDir }: Repository): Record<string, string> {
  return { [VARIABLE]: [...marked(), commonDir].join('\n') };
}

/** An agent starts no run in the repository that it works on, nor in another worktree of it. */
export function refuseNestedRun({ commonDir }: Repository): void {
  if (!marked().includes(commonDir)) return;
  throw new RatchetError(
    'nested-run',
    'This process is doing a step of a Ratchet run, so it cannot start another run in this repository.',
    'Do the step that the brief describes, and answer it.',
  );
}
