import * as z from 'zod';
import { causeOfStatus, type Failure, type Progress, type Transcript } from './host.ts';

const MINUTE_MS = 60_000;

const itemSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('agent_message'), text: z.string() }),
  z.object({ type: z.literal('command_execution'), command: z.string() }),
  z.object({
    type: z.literal('file_change'),
    status: z.literal('completed'),
    changes: z.array(z.object({ path: z.string() })),
  }),
]);

const eventSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('item.completed'), item: itemSchema }),
  z.object({ type: z.literal('error'), message: z.string() }),
  z.object({ type: z.literal('turn.failed'), error: z.object({ message: z.string() }) }),
  z.object({
    type: z.literal('turn.completed'),
    usage: z.object({ input_tokens: z.number(), output_tokens: z.number() }).optional(),
  }),
]);

/** Codex tells of a failure in words alone. */
const CAUSES: [RegExp, Failure['cause']][] = [
  [/hit your usage limit/i, 'usage-limit'],
  [/quota exceeded|out of credits|spend cap/i, 'billing'],
  [/missing environment variable|(sign|log) in again/i, 'login'],
  [/model.*(does not exist|not supported|not found)/i, 'model'],
  [/rate limit/i, 'rate-limit'],
  [
    /high demand|at capacity|stream disconnected|connection failed|error sending request|timed out|waiting for network/i,
    'outage',
  ],
];

function failureOf(message: string): Failure {
  const status = Number(/status:? (\d{3})\b/.exec(message)?.[1]);
  return { message, cause: CAUSES.find(([words]) => words.test(message))?.[1] ?? causeOfStatus(status) };
}

/** Codex gives local time to the minute, and the day unless it is today. */
export function resetTimeIn(message: string): number | undefined {
  const [, day, time] = /try again at (\w{3} \d+\w\w, \d{4} )?(\d+:\d\d [AP]M)/i.exec(message) ?? [];
  const date = day?.replace(/(\d)[a-z]{2},/, '$1,') ?? new Date().toDateString();
  return (time && Date.parse(`${date} ${time}`) + MINUTE_MS) || undefined;
}

function readItem(item: z.infer<typeof itemSchema>, transcript: Transcript): Progress {
  transcript.failure = undefined;
  if (item.type === 'command_execution') return { shown: [item.command] };
  if (item.type === 'agent_message') {
    transcript.answer = item.text;
    return { shown: [item.text] };
  }
  const edited = item.changes.map(({ path }) => path);
  return { edited, shown: edited.map((path) => `Edit ${path}`) };
}

export function readCodexEvent(given: Record<string, unknown>, transcript: Transcript): Progress | undefined {
  const event = eventSchema.safeParse(given).data;
  switch (event?.type) {
    case 'item.completed':
      return readItem(event.item, transcript);
    case 'error': {
      // It stands if the call is ended while the host still tries again.
      const failure = failureOf(event.message);
      if (failure.cause) transcript.failure = failure;
      return { shown: [event.message] };
    }
    case 'turn.failed':
      transcript.failure = failureOf(event.error.message);
      transcript.resetsAt = resetTimeIn(event.error.message);
      return undefined;
    case 'turn.completed':
      transcript.failure = undefined;
      transcript.spent = { inputTokens: event.usage?.input_tokens, outputTokens: event.usage?.output_tokens };
      return undefined;
    default:
      return undefined;
  }
}
