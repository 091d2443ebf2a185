import type { Repository } from '../../git/repository.ts';
import type { CopyRequest } from '../../validation/copy/copy.ts';
import type { Outcome } from '../../validation/outcome.ts';
import type { Checks } from '../../validation/run-checks.ts';
import type { Proposal } from '../proposal.ts';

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
