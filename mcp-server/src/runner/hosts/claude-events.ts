import * as z from 'zod';
import type { Spent } from '../agent.ts';
import { causeOfStatus, type Failure, type Progress, type Transcript } from './host.ts';

const tokens = z.number().catch(0);

const resultSchema = z.object({
  type: z.literal('result'),
  subtype: z.string().optional(),
  is_error: z.boolean().optional(),
  result: z.string().nullish(),
  errors: z.array(z.string()).optional(),
  structured_output: z.unknown().optional(),
  api_error_status: z.number().nullish(),
  api_error: z.string().nullish(),
  total_cost_usd: z.number().optional(),
  // Unlike `usage`, it holds every model, and the call that used up the budget.
  modelUsage: z
    .record(
      z.string(),
      z.object({
        inputTokens: tokens,
        cacheReadInputTokens: tokens,
        cacheCreationInputTokens: tokens,
        outputTokens: tokens,
      }),
    )
    .optional(),
});
type Result = z.infer<typeof resultSchema>;

const usageSchema = z.object({
  input_tokens: tokens,
  cache_read_input_tokens: tokens,
  cache_creation_input_tokens: tokens,
  output_tokens: tokens,
});

const partSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('message_start'), message: z.object({ usage: usageSchema }) }),
  z.object({ type: z.literal('message_delta'), usage: usageSchema }),
]);

const blockSchema = z.object({
  text: z.string().optional(),
  name: z.string().optional(),
  input: z.unknown().optional(),
});

const eventSchema = z.discriminatedUnion('type', [
  resultSchema,
  z.object({ type: z.literal('stream_event'), event: partSchema }),
  z.object({ type: z.literal('assistant'), message: z.object({ content: z.array(blockSchema) }) }),
  z.object({ type: z.literal('user'), tool_use_result: z.object({ filePath: z.string() }) }),
  z.object({
    type: z.literal('system'),
    subtype: z.literal('api_retry'),
    error_status: z.number().nullish(),
  }),
  z.object({
    type: z.literal('rate_limit_event'),
    rate_limit_info: z.object({ status: z.string(), resetsAt: z.number().optional() }),
  }),
]);

function failureOf(result: Result, { resetsAt }: Transcript): Failure {
  const message = result.result ?? result.errors?.join(' ') ?? result.subtype ?? '';
  const cause = causeOfStatus(result.api_error_status);
  if (result.subtype === 'error_max_budget_usd') return { message, cause: 'max-cost' };
  if (result.api_error === 'usage_limit_reached' || (cause === 'rate-limit' && resetsAt))
    return { message, cause: 'usage-limit' };
  if (/credit balance/i.test(message)) return { message, cause: 'billing' };
  if (cause || result.api_error_status) return { message, cause };
  if (/not logged in|\/login/i.test(message)) return { message, cause: 'login' };
  return { message, cause: /connect|timed out|overloaded/i.test(message) ? 'outage' : undefined };
}

function spentIn({ modelUsage, total_cost_usd: costUsd }: Result): Spent {
  if (!modelUsage) return { costUsd };
  const spent = { inputTokens: 0, outputTokens: 0, costUsd };
  for (const model of Object.values(modelUsage)) {
    spent.inputTokens += model.inputTokens + model.cacheReadInputTokens + model.cacheCreationInputTokens;
    spent.outputTokens += model.outputTokens;
  }
  return spent;
}

/** A call that is ended from outside has no result, so its tokens are counted as they come. */
function countPart(part: z.infer<typeof partSchema>, { spent }: Transcript): void {
  if (part.type === 'message_delta') {
    spent.outputTokens = (spent.outputTokens ?? 0) + part.usage.output_tokens;
    return;
  }
  const { input_tokens, cache_read_input_tokens, cache_creation_input_tokens } = part.message.usage;
  spent.inputTokens =
    (spent.inputTokens ?? 0) + input_tokens + cache_read_input_tokens + cache_creation_input_tokens;
}

export function readClaudeEvent(
  given: Record<string, unknown>,
  transcript: Transcript,
): Progress | undefined {
  const event = eventSchema.safeParse(given).data;
  switch (event?.type) {
    case 'stream_event':
      transcript.failure = undefined;
      return void countPart(event.event, transcript);
    case 'assistant':
      return {
        shown: event.message.content.flatMap(({ text, name, input }) =>
          name ? `${name} ${JSON.stringify(input)}` : (text ?? []),
        ),
      };
    case 'user':
      return { edited: [event.tool_use_result.filePath] };
    case 'system': {
      // It stands if the call is ended while the host still waits to try again.
      const message = `The API answered ${event.error_status ?? 'nothing'}.`;
      transcript.failure = { message, cause: causeOfStatus(event.error_status) ?? 'outage' };
      if (transcript.failure.cause === 'login') transcript.refusals++;
      return { shown: [message] };
    }
    case 'rate_limit_event': {
      const { status, resetsAt } = event.rate_limit_info;
      transcript.resetsAt = status === 'rejected' && resetsAt ? resetsAt * 1000 : undefined;
      return undefined;
    }
    case 'result':
      transcript.spent = { ...transcript.spent, ...spentIn(event) };
      transcript.answer = event.structured_output ?? event.result;
      transcript.failure = event.is_error ? failureOf(event, transcript) : undefined;
      return undefined;
    default:
      return undefined;
  }
}
