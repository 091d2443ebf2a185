import * as z from 'zod';
import { parseUserObject } from '../system/json.ts';
import { checked, stamp } from './formats.ts';

export const STAGES = [
  'approaches',
  'pick-best',
  'expand',
  'review',
  'revise',
  'review-2',
  'final-review',
] as const;
export type Stage = (typeof STAGES)[number];

/** The stages in which the planner writes files. In the others, the answer is all. */
export const WRITING_STAGES: Stage[] = ['approaches', 'expand', 'revise'];

export type Decision = 'approve-auto' | 'approve-needs-human' | 'reject';
export type StageOutcome = 'completed' | 'clear' | 'findings' | Decision;

export const STATE_FILE = '.planning/state.json';

/** The other program's reader refuses unknown keys here, so Ratchet adds none. */
const planningSchema = z.looseObject({
  target: z.string(),
  next_step: z.union([z.enum(STAGES), z.string().startsWith('terminal-')]),
  completed_steps: z
    .array(z.looseObject({ name: z.string(), outputs: z.record(z.string(), z.string()).default({}) }))
    .default([]),
  feedback: z.array(z.looseObject({ text: z.string() })).default([]),
  review_findings: z.string().nullish(),
  revision_base_step_counts: z.array(z.number()).optional(),
});
export type Planning = z.infer<typeof planningSchema>;

const AFTER_STAGE: Record<Stage, Stage> = {
  approaches: 'pick-best',
  'pick-best': 'expand',
  expand: 'review',
  review: 'final-review',
  revise: 'review-2',
  'review-2': 'final-review',
  'final-review': 'final-review',
};
const AFTER_OUTCOME: Partial<Record<StageOutcome, string>> = {
  findings: 'revise',
  'approve-auto': 'terminal-ready',
  'approve-needs-human': 'terminal-ready-awaiting-human',
  reject: 'terminal-skipped',
};

export function parsePlanning(text: string, file: string): Planning {
  return checked(planningSchema, parseUserObject(text, file), file);
}

export function newPlanning(target: string, now: number, next: Stage = 'approaches'): Planning {
  return {
    schema_version: 1,
    target,
    next_step: next,
    completed_steps: [],
    started_at: stamp(now),
    updated_at: stamp(now),
    feedback: [],
    review_findings: null,
    final_decision: null,
    final_reason: null,
    revision_base_step_counts: [],
  };
}

/** A plan whose manifest still says `planning` after its last stage needs that stage again. */
export function stageOf({ next_step }: Planning): Stage {
  return STAGES.find((stage) => stage === next_step) ?? 'final-review';
}

/** Where a stage's answer is kept. One that is repeated keeps its earlier answers. */
export function outputFile({ completed_steps }: Planning, stage: Stage): string {
  const earlier = completed_steps.filter(({ name }) => name === stage).length;
  return `.planning/stages/${stage}${earlier > 0 ? `-${earlier + 1}` : ''}.stdout.md`;
}

export interface StageResult {
  stage: Stage;
  outcome: StageOutcome;
  /** What was answered. */
  text: string;
}

export function afterStage(
  planning: Planning,
  { stage, outcome, text }: StageResult,
  stdout: string,
  now: number,
): Planning {
  const step = { name: stage, completed_at: stamp(now), outcome, outputs: { stdout } };
  return {
    ...planning,
    completed_steps: [...planning.completed_steps, step],
    next_step: AFTER_OUTCOME[outcome] ?? AFTER_STAGE[stage],
    updated_at: stamp(now),
    ...(outcome === 'findings' && { review_findings: stdout }),
    ...(stage === 'final-review' && { final_decision: outcome, final_reason: text }),
  };
}

export interface Feedback {
  text: string;
  source: 'message' | 'file';
}

/** Phases that are written already are revised. Before that, the next stage hears of it. */
export function withFeedback(planning: Planning, feedback: Feedback, now: number): Planning {
  const heard = {
    ...planning,
    feedback: [...planning.feedback, { ...feedback, received_at: stamp(now) }],
    updated_at: stamp(now),
  };
  if (['approaches', 'pick-best', 'expand', 'revise'].includes(planning.next_step)) return heard;
  return {
    ...heard,
    next_step: 'revise',
    review_findings: null,
    final_decision: null,
    final_reason: null,
    revision_base_step_counts: [
      ...(planning.revision_base_step_counts ?? []),
      planning.completed_steps.length,
    ],
  };
}
