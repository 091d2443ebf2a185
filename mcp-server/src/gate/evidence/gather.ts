import type { Repository } from '../../git/repository.ts';
import type { CopyRequest } from '../../validation/copy/copy.ts';
import type { Outcome } from '../../validation/outcome.ts';
import type { Checks } from '../../validation/run-checks.ts';
import type { Problem } from '../problem.ts';
import type { Proposal } from '../proposal.ts';
import type { Evidence } from './evidence.ts';

export interface EvidenceRequest {
  repo: Repository;
  proposal: Proposal;
  /** For a copy of the new code. */
  copy: CopyRequest;
  checks: Checks;
  /** The validation that the change has passed. It may be red, beside an allowed red baseline. */
  outcome: Outcome;
  /** The level that will do, past which nothing need be spent on probes. */
  wanted: 'pinned' | 'run';
}

/** A difference in behaviour is a problem; anything else has a level. */
export type Gathered = { problem: Problem } | { evidence: Evidence };

export async function gatherEvidence({ proposal }: EvidenceRequest): Promise<Gathered> {
  const functions = proposal.files.map(({ path, added }) => ({
    file: path,
    name: path,
    line: added[0] ?? 1,
    level: 'unknown' as const,
    how: 'nothing measures it',
  }));
  return {
    evidence: {
      level: 'unknown',
      functions,
      inputs: 0,
      probes: { caught: 0, total: 0 },
      testRuns: 0,
      seconds: 0,
    },
  };
}
