import type { Problem } from '../problem.ts';
import type { Proposal } from '../proposal.ts';

/** Reads a change without running it. */
export type Guard = (proposal: Proposal) => Problem[] | Promise<Problem[]>;
