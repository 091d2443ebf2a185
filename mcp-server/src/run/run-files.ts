import { join } from 'node:path';
import type { Visit } from '../report/summary.ts';
import { parseOrUndefined } from '../system/json.ts';
import { KnownFile } from '../system/known-file.ts';
import {
  type Format,
  type Notify,
  parseStored,
  readStored,
  storedText,
  writeAtomically,
  writeStored,
} from '../system/stored.ts';
import { type Charter, charterSchema, type RunState, stateSchema } from './state.ts';

// Every call loads the run, whose charter holds each target and whose state holds each visit.
// So what a file held is kept for as long as it has the same bytes.

const CHARTER: Format<Charter> = { version: 1, schema: charterSchema };
const STATE: Format<RunState> = { version: 1, schema: stateSchema };

interface SplitState {
  /** The first visits, which were checked when they were loaded. They are frozen, since calls share them. */
  checked: Visit[];
  /** All else, as JSON, from which each call gets its own. */
  rest: string;
}

const charters: KnownFile<Charter> = new KnownFile();
const states: KnownFile<SplitState> = new KnownFile();

export function readCharter(folder: string, notify: Notify): Charter | undefined {
  const path = join(folder, 'charter.json');
  const charter = charters.read(path, (bytes) => parseStored(path, bytes, CHARTER, notify));
  // A resumed run changes its options.
  return charter && { ...charter, options: { ...charter.options } };
}

export function writeCharter(folder: string, charter: Charter): void {
  writeStored(join(folder, 'charter.json'), CHARTER, charter);
}

function freezeVisits(state: RunState): RunState {
  for (const visit of state.visits) Object.freeze(visit);
  return state;
}

function split(state: RunState): SplitState {
  const firstNew = state.visits.findIndex((visit) => !Object.isFrozen(visit));
  const checked = state.visits.slice(0, firstNew < 0 ? undefined : firstNew);
  return { checked, rest: JSON.stringify({ ...state, visits: state.visits.slice(checked.length) }) };
}

export function readState(folder: string, notify: Notify): RunState | undefined {
  const path = join(folder, 'state.json');
  const known = states.read(path, (bytes) => {
    const state = parseStored(path, bytes, STATE, notify);
    return state && split(freezeVisits(state));
  });
  if (!known) return undefined;
  const { data } = stateSchema.safeParse(parseOrUndefined(known.rest));
  if (data) return { ...data, visits: [...known.checked, ...freezeVisits(data).visits] };
  // What this process saved does not hold, so it is read as any corrupt file is.
  states.forget();
  return readStored(path, STATE, notify);
}

export function writeState(folder: string, state: RunState): void {
  const path = join(folder, 'state.json');
  const bytes = Buffer.from(storedText(STATE, state));
  if (states.holds(path, bytes)) return;
  writeAtomically(path, bytes);
  states.learn(path, bytes, split(state));
}
