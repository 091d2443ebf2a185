import * as z from 'zod';

/** What agents spent. A figure that no host measured is absent, never zero. */
export const usageSchema = z.object({
  calls: z.number(),
  seconds: z.number(),
  /** With those that were read from a cache or written to one. */
  inputTokens: z.number().optional(),
  outputTokens: z.number().optional(),
  costUsd: z.number().optional(),
});
export type Usage = z.infer<typeof usageSchema>;

function sum(one: number | undefined, other: number | undefined): number | undefined {
  return one === undefined && other === undefined ? undefined : (one ?? 0) + (other ?? 0);
}

export function addUsage(total: Usage | undefined, more: Usage): Usage {
  return {
    calls: (total?.calls ?? 0) + more.calls,
    seconds: (total?.seconds ?? 0) + more.seconds,
    inputTokens: sum(total?.inputTokens, more.inputTokens),
    outputTokens: sum(total?.outputTokens, more.outputTokens),
    costUsd: sum(total?.costUsd, more.costUsd),
  };
}
