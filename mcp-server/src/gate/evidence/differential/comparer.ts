import type { Proposal } from '../../proposal.ts';
import type { Bench } from '../bench.ts';
import type { ChangedFunction, CodeChange } from '../changed-code.ts';

/** An input on which old and new differ, and on which each agrees with itself. All three are short text. */
export interface Witness {
  file: string;
  line: number;
  /** In the language's own spelling: `parse(["--x", ""])`. */
  call: string;
  /** Such as `returned 0`, `threw TypeError: …` or `changed argument 1 to []`. */
  before: string;
  after: string;
}

export type Agreement =
  /** The tests run it, and the two agree on inputs that reach every changed branch of both. */
  | { kind: 'agreed'; inputs: number }
  /** No difference was found, but that shows too little. `gaps` name what no input reached, each with its line. */
  | { kind: 'partly'; inputs: number; gaps: string[] }
  /** The tests were watched, and none runs it. */
  | { kind: 'unseen'; inputs: number }
  /** They differ, though perhaps on no input that a caller gives. No probe can make this `pinned`. */
  | { kind: 'doubtful'; witness: Witness }
  | { kind: 'cannot'; why: string };

export type Comparison = { witness: Witness } | { agreements: Map<ChangedFunction, Agreement> };

export interface CompareRequest {
  bench: Bench;
  proposal: Proposal;
  /** Those in this comparer's languages. */
  changes: CodeChange[];
}

/** Runs the old and the new code side by side, for one family of languages. */
export interface Comparer {
  grammars: string[];
  compare(request: CompareRequest): Promise<Comparison>;
}
