import * as z from 'zod';
import { reviewAnswerSchema } from '../../gate/review.ts';
import type { Stage } from '../../migrations/planning.ts';
import { ROUTES } from '../../migrations/routing.ts';
import { isRecord, lastJsonObject } from '../../system/json.ts';
import { changeSchema } from '../attempt/answer.ts';
import type { Task } from '../state.ts';

const why = z.string().trim().max(10_000).optional();

export const classifySchema = z.object({ decision: z.enum(ROUTES), why });
export const readySchema = z.object({ ready: z.enum(['yes', 'no', 'unverifiable']), why });
export const wroteSchema = z.object({ summary: why, foreign: changeSchema.shape.foreign });
export const pickSchema = z.object({ approach: z.string().trim().min(1).max(1000), why });
export const finalSchema = z.object({ decision: z.enum(['ready', 'needs-person', 'reject']), why });

const STAGE_SCHEMAS: Record<Stage, z.ZodType> = {
  approaches: wroteSchema,
  'pick-best': pickSchema,
  expand: wroteSchema,
  review: reviewAnswerSchema,
  revise: wroteSchema,
  'review-2': reviewAnswerSchema,
  'final-review': finalSchema,
};

export function schemaOf(task: Task): z.ZodType {
  if (task.kind === 'plan') return STAGE_SCHEMAS[task.stage];
  return task.kind === 'ready' ? readySchema : classifySchema;
}

const CHOICE_KEYS: string[] = ['decision', 'ready', 'verdict', 'answer'];

/** An answer as agents really give it: as text or an object, the choice bare or under a likely key, in any case. */
export function plainAnswer(given: unknown): Record<string, unknown> {
  const answer = typeof given === 'string' ? (lastJsonObject(given) ?? { answer: given }) : given;
  const said = Object.fromEntries(
    Object.entries(isRecord(answer) ? answer : {}).filter(([, value]) => value !== null),
  );
  const choice = CHOICE_KEYS.map((key) => said[key])
    .find((value) => typeof value === 'string')
    ?.trim()
    .toLowerCase();
  return { why: said.reason, ...said, decision: choice, ready: choice };
}
