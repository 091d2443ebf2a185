import * as z from 'zod';

const MAX_PATHS = 5000;

const text = (most: number): z.ZodString => z.string().trim().min(1).max(most);
const paths: z.ZodArray<z.ZodString> = z.array(z.string().min(1).max(4096)).max(MAX_PATHS);

export const changeSchema = z.object({
  summary: text(1000).describe(
    'What changed, as a commit subject without its prefix: imperative, under 60 characters.',
  ),
  why: text(10_000).describe('What was wrong with the old code, in a sentence.'),
  files: paths
    .optional()
    .describe("Each file that you changed, made or removed. The target's own count without being named."),
  foreign: paths
    .optional()
    .describe('Changed files, or folders, that are not your work. They are neither committed nor reverted.'),
  reasons: z.record(z.string(), text(1000)).optional().describe('Why a soft rule is broken, by its id.'),
});
export type ChangeAnswer = z.infer<typeof changeSchema>;

export const noChangeSchema = z.object({
  outcome: z.enum(['nothing-to-do', 'give-up']),
  why: z.string().trim().max(10_000).optional(),
  files: changeSchema.shape.files,
});
export type NoChangeAnswer = z.infer<typeof noChangeSchema>;

/** The answer to an `edit` step. */
export const editAnswerSchema = z.union([changeSchema, noChangeSchema]);
