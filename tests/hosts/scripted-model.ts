import { EventEmitter, once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

export type StreamEvent = { type: string; [field: string]: unknown };

/** An HTTP error in place of the model's reply. */
export interface Refusal {
  status: number;
  headers?: Record<string, string>;
  error?: object;
}

/** One request of the host's, waiting for the model's reply. */
export interface Turn {
  request: unknown;
  reply(reply: StreamEvent[] | Refusal): void;
}

/** Answers a request that is no turn of the conversation, and says whether it did. */
export type AnswerAside = (path: string, request: unknown, response: ServerResponse) => boolean;

export interface ScriptedModel {
  port: number;
  /** Call it before the host can send the request. */
  nextTurn(): Promise<Turn>;
  close(): void;
}

/** Listens on loopback, and on `socket` for a host in a network namespace of its own. */
export async function startModel(socket: string, answerAside: AnswerAside): Promise<ScriptedModel> {
  const emitter = new EventEmitter();
  const serve = (): Server =>
    createServer(async (incoming, response) => {
      const request = await json(incoming).catch(() => undefined);
      if (request === undefined) response.writeHead(404).end();
      else if (!answerAside(incoming.url ?? '', request, response)) {
        emitter.emit('turn', {
          request,
          reply: (reply) => (Array.isArray(reply) ? stream(response, reply) : refuse(response, reply)),
        } satisfies Turn);
      }
    });
  const loopback = serve().listen(0, '127.0.0.1');
  const servers = [loopback, serve().listen(socket)];
  await Promise.all(servers.map((server) => once(server, 'listening')));
  return {
    port: (loopback.address() as AddressInfo).port,
    nextTurn: async () => (await once(emitter, 'turn'))[0],
    close() {
      for (const server of servers) server.close().closeAllConnections();
    },
  };
}

function refuse(response: ServerResponse, { status, headers, error }: Refusal): void {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(JSON.stringify({ type: 'error', error: { message: 'Refused by the script', ...error } }));
}

export function stream(response: ServerResponse, events: StreamEvent[]): void {
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  response.end(events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(''));
}
