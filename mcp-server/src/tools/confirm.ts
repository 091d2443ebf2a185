import type { Server } from '@modelcontextprotocol/sdk/server/index.js';

const PERSON_MS = 600_000;

/** Asks the person through the host, past the agent. `undefined` where the host cannot ask; headless, it declines. */
export async function confirmWithPerson(
  server: Server,
  message: string,
  signal: AbortSignal,
): Promise<boolean | undefined> {
  if (!server.getClientCapabilities()?.elicitation?.form) return undefined;
  const request = { message, requestedSchema: { type: 'object' as const, properties: {} } };
  const reply = await server.elicitInput(request, { signal, timeout: PERSON_MS }).catch(() => undefined);
  return reply?.action === 'accept';
}
