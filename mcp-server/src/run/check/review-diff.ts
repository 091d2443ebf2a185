import { join } from 'node:path';
import { reviewAnswerSchema } from '../../gate/review.ts';
import { RatchetError } from '../../system/errors.ts';
import { reviewBrief } from '../briefs/review.ts';
import type { Caller } from '../caller.ts';
import { answerSchemaOf, type Step, withBriefWritten } from '../step.ts';
import { tasteForRange } from '../taste/judging.ts';
import { type Checked, type CheckRequest, checkChange } from './check.ts';

/** The gate's findings on any diff, and a reviewer's step for it. Nothing waits for the answer. */
export async function reviewDiff(
  caller: Caller,
  request: CheckRequest,
): Promise<{ check: Checked; step: Step }> {
  const check = await checkChange(caller, request);
  const { files, logs, evidence, problems } = check;
  if (files.length === 0)
    throw new RatchetError(
      'no-diff',
      'There is no change to review.',
      'Name the branch or commit that it started from as the base.',
    );
  const subject = {
    root: caller.repo.root,
    diffFile: join(logs, 'change.diff'),
    // Whatever is odd in it was reported by the check.
    taste: (await tasteForRange({ ...caller, notify: () => undefined }, { base: check.base, head: 'HEAD' }))
      .taste,
    evidence,
    problems,
  };
  const answerSchema = answerSchemaOf(reviewAnswerSchema);
  const step = withBriefWritten({
    kind: 'review',
    role: 'reviewer',
    writes: 'nothing',
    brief: reviewBrief(subject),
    files,
    answerSchema,
    attempt: 1,
    folder: logs,
  });
  return { check, step };
}
