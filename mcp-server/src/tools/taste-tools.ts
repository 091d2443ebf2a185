import * as z from 'zod';
import { codify } from '../run/insights/codify.ts';
import { placeToWrite, type ShownTaste, showTaste, warnIfHidden, whatWasLearned } from '../run/taste/show.ts';
import { MEGABYTE } from '../system/text.ts';
import { insightSchema } from '../taste/insights/insight.ts';
import { placesOf, SCOPES } from '../taste/places.ts';
import { checkDraft, digestAt, draftOf, writeTaste } from '../taste/write.ts';
import { defineTool, OVERWRITES, READS, type Tool } from './tool.ts';

const scope = z.enum(SCOPES).optional().describe('Default: where the active taste is.');

/** What this conversation last read at each path, so that no write of its own can undo an edit made since. */
const lastRead: Map<string, string> = new Map();

function afterReading({ problem, customised, missingDimensions }: ShownTaste): string {
  if (problem) return 'No run can start with this taste. Show the user `problem`, and offer to mend it.';
  if (!customised) return 'This is the default. Offer the user an interview.';
  return `Offer to refine it${missingDimensions.length > 0 ? ', or to upgrade it with `missingDimensions`' : ''}. Write nothing without a yes.`;
}

export const tasteRead: Tool = defineTool({
  name: 'taste_read',
  description:
    'The active taste and its rules, the cleanups that a person turned down, and what recurs among those.',
  input: { scope },
  annotations: READS,
  turn: 'any-time',
  call: async (args, { repo, notify }) => {
    const quiet = (): undefined => undefined;
    // Noted first: an edit between the two then refuses a write, and is not lost to one.
    for (const place of Object.values(placesOf(repo, quiet))) lastRead.set(place.own, digestAt(place, quiet));
    const shown = await showTaste(repo, args.scope, notify);
    const writesTo = placeToWrite(repo, args.scope, quiet).own;
    return { ...shown, writesTo, ...(await whatWasLearned(repo)), next: afterReading(shown) };
  },
});

export const tasteWrite: Tool = defineTool({
  name: 'taste_write',
  description: "Check a whole taste file, and on the user's yes write it. The old one is kept as .bak.",
  input: {
    content: z.string().min(1).max(MEGABYTE),
    scope,
    dryRun: z.boolean().optional(),
    force: z.boolean().optional().describe('Replace a customised file.'),
    basedOn: z.string().optional().describe("taste_read's digest. Default: the last one that it gave."),
  },
  annotations: OVERWRITES,
  turn: 'any-time',
  call: async (args, { repo, notify }) => {
    const place = placeToWrite(repo, args.scope, notify);
    const where = { path: place.own, scope: place.scope };
    warnIfHidden(repo, place, notify);
    if (args.dryRun) {
      await checkDraft(place, draftOf(place, args.content), notify);
      return {
        ...where,
        written: false,
        next: 'It is sound. Show it to the user, and write it on their yes.',
      };
    }
    const basedOn = args.basedOn ?? lastRead.get(place.own);
    const { taste, backup } = await writeTaste(place, { ...args, basedOn }, notify);
    lastRead.set(place.own, taste.digest);
    const share = place.scope === 'team' ? ' They commit it to share it.' : '';
    return {
      ...where,
      written: true,
      digest: taste.digest,
      backup,
      next: `Tell the user where it is.${share} An open run keeps the taste that it started with.`,
    };
  },
});

export const insightsWrite: Tool = defineTool({
  name: 'insights_write',
  description:
    "Add a run's lessons to CLAUDE.md or AGENTS.md. With no `insights`, list the events to draw them from.",
  input: {
    insights: z.array(insightSchema).max(100).optional(),
    run: z.string().optional().describe('Default: the latest.'),
    target: z.string().min(1).optional(),
    section: z.string().trim().min(1).max(200).optional(),
    max: z.number().int().min(1).optional(),
    dryRun: z.boolean().optional(),
  },
  annotations: { ...OVERWRITES, destructiveHint: false, idempotentHint: true },
  turn: 'any-time',
  call: async (args, caller) => {
    const result = await codify(caller, args);
    if (!args.insights)
      return { ...result, next: 'Draw a few lessons from `events`, and call again with them as `insights`.' };
    return { ...result, next: 'Show the user `added`, and each of `skipped` with its reason.' };
  },
});
