import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { Problem } from '../gate/problem.ts';
import { reviewAnswerSchema } from '../gate/review.ts';
import { type Stage, WRITING_STAGES } from '../migrations/planning.ts';
import { type Effort, effortNamed, exceeds } from '../settings/effort.ts';
import { editAnswerSchema } from './attempt/answer.ts';
import { editBrief } from './briefs/edit.ts';
import { phaseText } from './briefs/phase.ts';
import type { Role } from './briefs/prompts.ts';
import { reviewBrief } from './briefs/review.ts';
import { taskBrief } from './briefs/tasks.ts';
import { schemaOf } from './migrations/answers.ts';
import { phaseOf } from './migrations/phase.ts';
import type { Run } from './run.ts';
import type { Attempt, Task } from './state.ts';

export interface Step {
  kind: 'edit' | 'review' | 'classify' | 'ready' | 'plan';
  role: Role;
  /** Of a `plan`. */
  stage?: Stage;
  /** What it may write: the project, `files[0]` (a migration's folder), or nothing. */
  writes: 'project' | 'folder' | 'nothing';
  /** The job that does it, and that job's worktree. */
  job?: number;
  workspace?: string;
  model?: string;
  effort?: Effort;
  /** For an `edit` that is no new cleanup. */
  purpose?: 'tests-first' | 'mend';
  brief: string;
  files: string[];
  answerSchema: object;
  /** Which attempt of this visit it is. */
  attempt: number;
  /** Why the attempt before this one was rejected. */
  problems?: Problem[];
  /** Holds `brief.md`, and takes the agent's output. */
  folder: string;
}

export function answerSchemaOf(schema: z.ZodType): object {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: 'input' });
  return rest;
}

function purposeOf({ followUp, lastRejection }: Attempt): Step['purpose'] {
  if (followUp?.stage === 'tests') return 'tests-first';
  return followUp || lastRejection ? 'mend' : undefined;
}

function problemsOf({ lastRejection }: Attempt): Problem[] | undefined {
  return lastRejection?.problems.map(({ output: _inTheBrief, ...problem }) => problem);
}

export function kindOf({ task, review }: Attempt): Step['kind'] {
  if (task) return task.kind === 'record' ? 'plan' : task.kind;
  return review ? 'review' : 'edit';
}

function taskStep(run: Run, attempt: Attempt, task: Task): Step {
  const stage = task.kind === 'plan' ? task.stage : undefined;
  const planning = stage?.includes('review') ? 'reviewer' : 'planner';
  return {
    kind: kindOf(attempt),
    stage,
    role: stage ? planning : 'scout',
    writes: stage && WRITING_STAGES.includes(stage) ? 'folder' : 'nothing',
    brief: taskBrief(run, attempt, task),
    files: attempt.target.files,
    answerSchema: answerSchemaOf(schemaOf(task)),
    attempt: attempt.used,
    problems: problemsOf(attempt),
    folder: run.attemptFolder(attempt.number),
  };
}

function editStep(run: Run, attempt: Attempt): Step {
  return {
    kind: 'edit',
    role: 'refactorer',
    writes: 'project',
    job: attempt.away?.job,
    workspace: attempt.away?.root,
    purpose: purposeOf(attempt),
    brief: editBrief(run, attempt),
    files: attempt.target.files,
    answerSchema: answerSchemaOf(editAnswerSchema),
    attempt: attempt.used,
    problems: problemsOf(attempt),
    folder: run.attemptFolder(attempt.number),
  };
}

function reviewStep(run: Run, attempt: Attempt, files: string[]): Step {
  const folder = run.attemptFolder(attempt.number);
  const diffFile = join(folder, 'change.diff');
  const { root, taste } = run.charter;
  const phase = phaseOf(run, attempt);
  return {
    kind: 'review',
    role: 'reviewer',
    writes: 'nothing',
    brief: reviewBrief({
      root,
      taste,
      diffFile,
      evidence: attempt.measured?.evidence,
      phase: phase && phaseText(phase),
    }),
    files,
    answerSchema: answerSchemaOf(reviewAnswerSchema),
    attempt: attempt.used,
    folder: join(folder, 'review'),
  };
}

export function withBriefWritten(step: Step): Step {
  mkdirSync(step.folder, { recursive: true });
  writeFileSync(join(step.folder, 'brief.md'), step.brief);
  return step;
}

/** The target's own choice, or else the run's, and never more effort than is allowed. */
function modelFor({ charter }: Run, { target }: Attempt): Pick<Step, 'model' | 'effort'> {
  const { model, effort: usual, maxAllowedEffort = 'xhigh' } = charter.options;
  const effort = effortNamed(target.effort) ?? usual;
  return {
    model: target.model ?? model,
    effort: effort && exceeds(effort, maxAllowedEffort) ? maxAllowedEffort : effort,
  };
}

/** What the open attempt is waiting for. */
export function stepOf(run: Run, attempt: Attempt): Step {
  const { task, review } = attempt;
  const step = task
    ? taskStep(run, attempt, task)
    : review
      ? reviewStep(run, attempt, review.files)
      : editStep(run, attempt);
  return withBriefWritten({ ...step, ...modelFor(run, attempt) });
}
