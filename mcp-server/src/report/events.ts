import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { oneLine } from '../system/wording.ts';

const FORMAT_VERSION = 1;

export type EventType =
  | 'run-started'
  | 'run-resumed'
  | 'validation-started'
  | 'validation-ended'
  | 'attempt-opened'
  | 'attempt-rejected'
  | 'visit-ended'
  | 'test-reach'
  | 'evidence'
  | 'review-due'
  | 'reviewed'
  | 'answered'
  | 'usage'
  | 'waiting'
  | 'notice'
  | 'run-ended';

export interface RunEvent {
  type: EventType;
  /** One line for a person. Other fields are for programs. */
  message: string;
  [detail: string]: unknown;
}

/** Adds the event to `events.jsonl` and `run.log`. */
export function appendEvent(folder: string, event: RunEvent): void {
  const at = new Date().toISOString();
  mkdirSync(folder, { recursive: true });
  appendFileSync(
    join(folder, 'events.jsonl'),
    `${JSON.stringify({ version: FORMAT_VERSION, at, ...event })}\n`,
  );
  appendFileSync(join(folder, 'run.log'), `${at} ${oneLine(event.message)}\n`);
}
