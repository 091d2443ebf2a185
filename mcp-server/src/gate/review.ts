import * as z from 'zod';
import { isRecord, lastJsonObject } from '../system/json.ts';
import { clip, oneLine } from '../system/wording.ts';
import type { Evidence } from './evidence/evidence.ts';
import type { Problem } from './problem.ts';
import type { Proposal } from './proposal.ts';

const WIDE_FILES = 5;
const WIDE_LINES = 200;
const FINDINGS_KEPT = 20;
const FINDING_BYTES = 2000;

export const reviewAnswerSchema = z.object({
  approve: z.boolean(),
  findings: z.array(
    z.object({ file: z.string().optional(), line: z.number().optional(), message: z.string() }),
  ),
});

/** Whether the evidence is weak or the reach wide. What cannot change behaviour is no risk at any size. */
export function isRisky({ diffstat }: Proposal, evidence: Evidence | undefined): boolean {
  if (evidence?.level === 'inert') return false;
  const isWide = diffstat.files > WIDE_FILES || diffstat.insertions + diffstat.deletions > WIDE_LINES;
  return isWide || (evidence !== undefined && evidence.level !== 'pinned');
}

/** A finding is a reason, however it is shaped. */
function findingProblem(finding: unknown): Problem {
  const { file, line, message } = isRecord(finding)
    ? finding
    : { message: finding, file: undefined, line: undefined };
  const place = {
    file: typeof file === 'string' ? file : undefined,
    line: typeof line === 'number' ? line : undefined,
  };
  const at = place.file ? ` of ${place.file}${place.line ? `:${place.line}` : ''}` : '';
  const text = typeof message === 'string' ? message : JSON.stringify(finding);
  return {
    code: 'review-rejected',
    ...place,
    message: clip(oneLine(`The reviewer says${at}: ${text}`), FINDING_BYTES),
    mend: 'Mend that, or give up.',
  };
}

/** Empty for a yes. Nothing but `approve: true` is one. */
export function reviewProblems(given: unknown): Problem[] {
  const answer = typeof given === 'string' ? lastJsonObject(given) : given;
  if (!isRecord(answer) || typeof answer.approve !== 'boolean') {
    const message = "The reviewer's answer cannot be read, which counts as a no.";
    return [
      { code: 'review-unreadable', message, mend: 'Answer again to ask for a new review, or give up.' },
    ];
  }
  if (answer.approve) return [];
  const findings = [answer.findings ?? []].flat().slice(0, FINDINGS_KEPT);
  return (findings.length > 0 ? findings : ['no, with no reason given.']).map(findingProblem);
}
