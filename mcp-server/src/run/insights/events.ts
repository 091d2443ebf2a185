import { join } from 'node:path';
import { RatchetError } from '../../system/errors.ts';
import { entriesOf } from '../../system/files.ts';
import { isRecord, parseOrUndefined } from '../../system/json.ts';
import { MEGABYTE, readText } from '../../system/text.ts';
import { clip, oneLine } from '../../system/wording.ts';
import type { Caller } from '../caller.ts';
import { currentRun } from '../owner.ts';
import { RUN_ID, runsFolder } from '../run.ts';

const MESSAGE_BYTES = 400;
/** The events that say how something turned out. */
const TELLING: string[] = [
  'attempt-rejected',
  'visit-ended',
  'evidence',
  'reviewed',
  'notice',
  'test-reach',
  'run-ended',
];

export interface Lesson {
  /** Its line in `events.jsonl`. */
  n: number;
  type: string;
  message: string;
}

export function lessonsOf(caller: Caller, named: string | undefined): { run: string; events: Lesson[] } {
  const folder = runsFolder(caller.repo);
  const runs = entriesOf(folder)
    .map(({ name }) => name)
    .filter((name) => RUN_ID.test(name))
    .sort();
  const run = named?.trim() ?? currentRun(caller)?.run.id ?? runs.at(-1);
  if (run === undefined || !runs.includes(run))
    throw new RatchetError(
      'no-run',
      named
        ? `No run is called ${oneLine(named)}.`
        : 'No run has been made here, so there is nothing to learn from.',
      runs.length > 0 ? `The latest is ${runs.at(-1)}.` : 'Clean something up first.',
    );
  const lines = (readText(join(folder, run, 'events.jsonl'), 256 * MEGABYTE) ?? '').split('\n');
  const events = lines.map(parseOrUndefined).flatMap((event, at) => {
    if (!isRecord(event) || !TELLING.includes(String(event.type))) return [];
    const why =
      typeof event.why === 'string' && !String(event.message).includes(event.why) ? ` Why: ${event.why}` : '';
    return {
      n: at + 1,
      type: String(event.type),
      message: clip(oneLine(`${event.message}${why}`), MESSAGE_BYTES),
    };
  });
  return { run, events };
}
