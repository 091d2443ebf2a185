import { MEGABYTE, readText } from '../../system/text.ts';
import type { Caller } from '../caller.ts';
import { findHeld, type Held, heldFile, waitingHeld } from './store.ts';

export type HeldLine = Pick<Held, 'id' | 'heldAt' | 'summary' | 'files'> & { because: string[] };
export type HeldInFull = Omit<Held, 'rules' | 'target'> & { diff: string };

export function listHeld(caller: Caller): HeldLine[] {
  return waitingHeld(caller).map(({ id, heldAt, summary, files, problems }) => ({
    id,
    heldAt,
    summary,
    files,
    because: [...new Set(problems.map(({ code }) => code))],
  }));
}

export function showHeld(caller: Caller, id: string): HeldInFull {
  const { rules: _rules, target: _target, ...held } = findHeld(caller, id);
  return { ...held, diff: readText(heldFile(caller, held.id, 'diff'), 256 * MEGABYTE) ?? '' };
}
