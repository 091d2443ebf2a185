import type { Program } from '../program.ts';
import { isObject } from '../recording/encode.ts';
import type { Arena } from './arena.ts';

const DEEPEST = 2;

function isData(value: unknown): boolean {
  if (typeof value === 'function') return false;
  return (
    !isObject(value) ||
    !Object.values(Object.getOwnPropertyDescriptors(value)).some((held) => typeof held.value === 'function')
  );
}

/** To the data that both sides export. An export that only one has is for the guard of the public interface. */
function pathsToData(old: unknown, now: unknown, path: string[]): string[][] {
  if (path.length > 0 && (isData(old) || isData(now))) return [path];
  if (!isObject(old) || !isObject(now)) return [path];
  if (path.length === DEEPEST) return [];
  return Object.keys(old)
    .filter((key) => key in now && !key.startsWith('_'))
    .flatMap((key) => pathsToData(Reflect.get(old, key), Reflect.get(now, key), [...path, key]));
}

/** Programs that each read one constant, table or setting that a changed module exports. */
export async function exportReaders(arena: Arena, modules: string[]): Promise<Program[]> {
  const programs: Program[] = [];
  for (const from of modules) {
    const reader = (path: string[]): Program => [
      { does: 'get', target: { is: 'reference', from, path }, args: [] },
    ];
    const trial = await arena.try(reader([]));
    if (!trial || trial.before.run.obstacle || trial.after.run.obstacle) continue;
    try {
      programs.push(...pathsToData(trial.before.run.results[0], trial.after.run.results[0], []).map(reader));
    } catch {
      // An export is a getter that throws.
    }
  }
  return programs;
}
