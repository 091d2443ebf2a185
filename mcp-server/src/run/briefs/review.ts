import type { Evidence } from '../../gate/evidence/evidence.ts';
import { describeFunction } from '../../gate/evidence/judge.ts';
import type { Problem } from '../../gate/problem.ts';
import { bullets, fencedDiff, joined, section } from './parts.ts';
import { prompt } from './prompts.ts';

const DIFF_BYTES = 9000;

export const REVIEW_ANSWER = `End with one line of JSON. Anything else counts as a no.
{"approve": true or false, "findings": [{"file": "…", "line": 1, "message": "what is wrong"}]}`;

/** Nothing that the author said is among these. */
export interface ReviewSubject {
  root: string;
  diffFile: string;
  taste: string;
  evidence?: Evidence;
  problems?: Problem[];
  /** The phase that the change is to fulfil, as a brief shows it. */
  phase?: string;
}

export function reviewBrief({
  root,
  diffFile,
  taste,
  evidence,
  problems = [],
  phase,
}: ReviewSubject): string {
  return joined(
    prompt('reviewer'),
    phase && section('Phase', prompt('reviewer', 'phase'), phase),
    section(
      'Diff',
      `Paths are relative to ${root}, which holds the new code.`,
      fencedDiff(diffFile, DIFF_BYTES),
    ),
    section('Evidence', evidence ? bullets(evidence.functions.map(describeFunction)) : 'None was measured.'),
    section('What the gate found', bullets(problems.map(({ message }) => message))),
    section('Taste', taste),
    section('Answer', REVIEW_ANSWER),
  );
}
