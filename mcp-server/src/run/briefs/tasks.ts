import { posix } from 'node:path';
import type { Planning, Stage } from '../../migrations/planning.ts';
import { readSkipNotes } from '../../migrations/skips.ts';
import {
  approachesIn,
  type Migration,
  readIn,
  readPlanning,
  requireMigration,
} from '../../migrations/store.ts';
import { clip } from '../../system/wording.ts';
import { homeOf } from '../migrations/home.ts';
import { phaseNamed } from '../migrations/phase.ts';
import type { Run } from '../run.ts';
import type { Attempt, Task } from '../state.ts';
import { bullets, fenced, joined, problemParts, section } from './parts.ts';
import { phaseText } from './phase.ts';
import { prompt } from './prompts.ts';
import { REVIEW_ANSWER } from './review.ts';

const QUOTED_BYTES = 4000;
const NOTES_SHOWN = 20;

type Part = string | false | undefined;

const inJson = (shape: string): string => `End with one line of JSON:\n${shape}`;
const WROTE: string = inJson('{"summary": "what you wrote, in a sentence"}');

const STAGE_ANSWERS: Record<Stage, string> = {
  approaches: WROTE,
  'pick-best': inJson('{"approach": "approaches/<name>.md", "why": "…"}'),
  expand: WROTE,
  review: REVIEW_ANSWER,
  revise: WROTE,
  'review-2': REVIEW_ANSWER,
  'final-review': inJson('{"decision": "ready" or "needs-person" or "reject", "why": "…"}'),
};

const STAGE_PROMPTS: Record<Stage, () => string[]> = {
  approaches: () => [prompt('planner'), prompt('planner', 'approaches')],
  'pick-best': () => [prompt('planner'), prompt('planner', 'pick the best')],
  expand: () => [prompt('planner'), prompt('planner', 'expand'), prompt('planner', 'phases')],
  review: () => [prompt('reviewer', 'plan')],
  revise: () => [prompt('planner'), prompt('planner', 'revise'), prompt('planner', 'phases')],
  'review-2': () => [prompt('reviewer', 'plan')],
  'final-review': () => [prompt('reviewer', 'plan'), prompt('reviewer', 'final review')],
};

function quoted(text: string | undefined): Part {
  return text?.trim() && fenced(clip(text, QUOTED_BYTES));
}

/** The folder may have moved since the path was recorded, so only its end counts. */
function answerAt(migration: Migration, path: string | null | undefined): string | undefined {
  return path ? readIn(migration, `.planning/stages/${posix.basename(path)}`) : undefined;
}

function earlierStages(migration: Migration, planning: Planning, stage: Stage): Part[] {
  const picked = planning.completed_steps.findLast(({ name }) => name === 'pick-best')?.outputs.stdout;
  const finished = migration.manifest.phases.filter(({ done }) => done).map(({ file }) => file);
  return [
    stage === 'pick-best' && section('Approaches', bullets(approachesIn(migration))),
    stage === 'expand' && section('The chosen approach', quoted(answerAt(migration, picked))),
    stage === 'revise' && section('Findings', quoted(answerAt(migration, planning.review_findings))),
    section(
      "A person's feedback, oldest first",
      ...planning.feedback.slice(-5).map(({ text }) => quoted(text)),
    ),
    section('Phases that are done', bullets(finished)),
  ];
}

function planParts(run: Run, name: string, stage: Stage): Part[] {
  const migration = requireMigration(homeOf(run), name);
  const planning = readPlanning(migration);
  return [
    ...STAGE_PROMPTS[stage](),
    section(
      'Migration',
      `Its folder is ${migration.folder}, in ${run.repo.root}. It is about:`,
      quoted(planning.target),
    ),
    ...earlierStages(migration, planning, stage),
    section('Taste', run.charter.taste),
  ];
}

function classifyParts(run: Run, { target, scan = [] }: Attempt, outgrown: string | undefined): Part[] {
  const notes = readSkipNotes(homeOf(run)).slice(-NOTES_SHOWN);
  return [
    prompt('scout'),
    prompt('scout', 'classify'),
    section(
      'Target',
      `Paths are relative to ${run.repo.root}.`,
      bullets(target.files),
      ...new Set([target.description, target.scoping, run.charter.options.scopeInstruction]),
      outgrown && `A cleanup of it grew past what one commit may hold: ${outgrown}`,
    ),
    section('Scan', bullets(scan)),
    section('Skip notes', bullets(notes.map(({ path }) => path))),
    section('Taste', run.charter.taste),
  ];
}

const OLD_WORDING =
  'Its precondition is called "Ready When". Where that describes what the phase is to bring about, ask only whether the code that it starts from is there.';

function readyParts(run: Run, migration: string, phase: string): Part[] {
  const work = phaseNamed(run, { migration, name: phase });
  return [
    prompt('scout'),
    prompt('scout', 'ready'),
    section(
      'Phase',
      `Paths are relative to ${run.repo.root}.`,
      work.file.isOld && OLD_WORDING,
      phaseText(work),
    ),
  ];
}

function partsOf(run: Run, attempt: Attempt, task: Task): [parts: Part[], answer: string] {
  if (task.kind === 'plan') return [planParts(run, task.migration, task.stage), STAGE_ANSWERS[task.stage]];
  if (task.kind === 'ready')
    return [
      readyParts(run, task.migration, task.phase),
      inJson('{"ready": "yes" or "no" or "unverifiable", "why": "…"}'),
    ];
  return [
    classifyParts(run, attempt, task.kind === 'classify' ? task.outgrown : undefined),
    inJson('{"decision": "cohesive-cleanup" or "needs-plan", "why": "the change that you have in mind"}'),
  ];
}

/** All that someone needs for a step that changes no code. */
export function taskBrief(run: Run, attempt: Attempt, task: Task): string {
  const [parts, answer] = partsOf(run, attempt, task);
  const problems = problemParts(attempt.lastRejection?.problems ?? []);
  return joined(
    ...parts,
    problems.length > 0 &&
      section('Last failure', 'Your last answer was rejected. What you wrote is still there.', ...problems),
    section('Answer', answer),
  );
}
