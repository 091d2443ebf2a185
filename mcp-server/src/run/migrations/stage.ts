import { posix } from 'node:path';
import type { Problem } from '../../gate/problem.ts';
import { reviewProblems } from '../../gate/review.ts';
import { pathsIn } from '../../git/objects.ts';
import { checkPlan } from '../../migrations/plan-check.ts';
import type { Decision, Stage, StageResult } from '../../migrations/planning.ts';
import { approachesIn, type Migration } from '../../migrations/store.ts';
import { listed } from '../../system/wording.ts';
import type { Run } from '../run.ts';
import { finalSchema, pickSchema, wroteSchema } from './answers.ts';

const DECISIONS: Record<string, Decision> = {
  ready: 'approve-auto',
  'needs-person': 'approve-needs-human',
  reject: 'reject',
};
const NO_REASON = 'No reason was given.';

export interface StageWork {
  run: Run;
  migration: Migration;
  stage: Stage;
  answer: Record<string, unknown>;
  /** The files of the folder that the planner changed. */
  written: string[];
  base: string;
}

type Judged = Omit<StageResult, 'stage'> | Problem[];

async function planProblems({ run, migration, written, base }: StageWork): Promise<Problem[]> {
  const faults = checkPlan(migration, { written, projectFiles: await pathsIn(run.repo, base) });
  return faults.map(({ code, path, message }) => ({
    code,
    file: path,
    message: `${path}: ${message}`,
    mend: 'Mend the plan.',
  }));
}

function noApproaches({ migration }: StageWork): Problem[] {
  if (approachesIn(migration).length > 0) return [];
  return [
    {
      code: 'no-approaches',
      message: `${migration.folder}/approaches has no Markdown file.`,
      mend: 'Write each approach there.',
    },
  ];
}

async function wrote(work: StageWork): Promise<Judged> {
  const problems = work.stage === 'approaches' ? noApproaches(work) : await planProblems(work);
  const text = wroteSchema.parse(work.answer).summary || `Wrote ${listed(work.written) || 'nothing'}.`;
  return problems.length > 0 ? problems : { outcome: 'completed', text };
}

function picked({ migration, answer }: StageWork): Judged {
  const { approach, why } = pickSchema.parse(answer);
  const stem = (path: string): string => posix.basename(path).toLowerCase().replace(/\.md$/, '');
  const all = approachesIn(migration);
  const file = all.find((each) => stem(each) === stem(approach));
  if (file) return { outcome: 'completed', text: `${file}: ${why || NO_REASON}` };
  return [
    {
      code: 'bad-answer',
      message: `No approach is called ${approach}.`,
      mend: `Name one of ${listed(all)}.`,
    },
  ];
}

/** What the engine's own check finds is a finding too: the plan may be an older one, or edited by hand. */
async function reviewed(work: StageWork): Promise<Judged> {
  const { approve, findings } = work.answer;
  const hasFindings = approve === true && Array.isArray(findings) && findings.length > 0;
  const said = reviewProblems({ approve: hasFindings ? false : approve, findings });
  if (said[0]?.code === 'review-unreadable')
    return said.map((problem) => ({ ...problem, mend: 'Answer as the brief shows.' }));
  const found = [...said, ...(await planProblems(work))].map(({ message }) => `- ${message}`);
  return found.length > 0
    ? { outcome: 'findings', text: found.join('\n') }
    : { outcome: 'clear', text: 'No findings.' };
}

async function decided(work: StageWork): Promise<Judged> {
  const { decision, why } = finalSchema.parse(work.answer);
  const [problem] = decision === 'reject' ? [] : await planProblems(work);
  if (problem) return { outcome: 'approve-needs-human', text: problem.message };
  return { outcome: DECISIONS[decision] ?? 'approve-needs-human', text: why || NO_REASON };
}

const JUDGES: Record<Stage, (work: StageWork) => Judged | Promise<Judged>> = {
  approaches: wrote,
  'pick-best': picked,
  expand: wrote,
  review: reviewed,
  revise: wrote,
  'review-2': reviewed,
  'final-review': decided,
};

/** The stage's result, or why it does not count. Throws zod's error for an answer of the wrong shape. */
export async function judgeStage(work: StageWork): Promise<StageResult | Problem[]> {
  const judged = await JUDGES[work.stage](work);
  return Array.isArray(judged) ? judged : { ...judged, stage: work.stage };
}
