import { AWAITED, type Reference, SYMBOLS } from '../program.ts';
import { isNative, isObject } from '../recording/encode.ts';
import type { Trial } from './arena.ts';
import type { Run } from './run.ts';
import { sourceOf } from './source-text.ts';
import type { Specimen } from './vary-program.ts';

type Sequels = Specimen['sequels'];

const DOES_NOTHING = /^[^{]*\{\s*\}$/;

function resolved(run: Run, reference: Reference): unknown {
  try {
    return run.resolve(reference);
  } catch {
    return undefined;
  }
}

function sequelsOf(target: Reference, { before, after }: Trial): Sequels {
  const [value, twin] = [resolved(before.run, target), resolved(after.run, target)];
  if (!isObject(value) || !isObject(twin) || before.run.describer.given.has(value) || Array.isArray(value))
    return [];
  const sequels: Sequels = [...SYMBOLS]
    .filter(
      ([, symbol]) =>
        typeof Reflect.get(value, symbol) === 'function' && !isNative(Reflect.get(value, symbol)),
    )
    .map(([key]) => ({ does: 'call', target: { ...target, path: [...target.path, key] } }));
  if (typeof value === 'function') {
    sequels.push({ does: 'call', target });
    if (!/^[A-Z]/.test(value.name)) sequels.push({ does: 'call', target, asMethod: true });
    // Any `function` can be constructed, but few are meant to be.
    if (/^[A-Z]/.test(value.name)) sequels.push({ does: 'new', target }, { does: 'instanceof', target });
  }
  return [...sequels, ...methodsOf(target, value, twin, before.run)];
}

/** The methods and getters that the project gave an object, on both sides. */
function methodsOf(target: Reference, value: object, twin: object, run: Run): Sequels {
  const sequels: Sequels = [];
  for (
    let owner = value;
    owner && owner !== Object.prototype && owner !== Function.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    for (const [key, held] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const member = held.get ?? held.value;
      if (typeof member !== 'function' || isNative(member) || key === 'constructor') continue;
      if (!run.describer.isPrivate(key) && key in twin)
        sequels.push({ does: held.get ? 'get' : 'call', target: { ...target, path: [...target.path, key] } });
    }
  }
  return sequels;
}

function settablesOf(target: Reference, { before, after }: Trial): Specimen['settables'] {
  const [value, twin] = [resolved(before.run, target), resolved(after.run, target)];
  if (!isObject(value) || !isObject(twin) || before.run.describer.given.has(value) || Array.isArray(value))
    return [];
  return [Object.getPrototypeOf(value) ?? {}, value]
    .flatMap((owner) => Object.entries(Object.getOwnPropertyDescriptors(owner)))
    .filter(([key, { set, writable }]) => (set || writable) && !before.run.describer.isPrivate(key))
    .filter(([key]) => key in twin && !(key in Object.prototype))
    .map(([key, { value: held }]) => ({
      target: { ...target, path: [...target.path, key] },
      isVacant:
        typeof held === 'function' ? DOES_NOTHING.test(sourceOf(held)) : !held && /^on[A-Z]/.test(key),
    }));
}

function lastResults({ program }: Trial): Reference[] {
  return [...program.keys()]
    .filter((from) => from < 1 || from >= program.length - 3)
    .flatMap((from) => [[], [AWAITED]].map((path): Reference => ({ is: 'reference', from, path })));
}

export function settablesIn(trial: Trial): Specimen['settables'] {
  return lastResults(trial).flatMap((result) => settablesOf(result, trial));
}

/** What a caller could do next with the last few results: call them, or their public methods and getters. */
export function sequelsIn(trial: Trial): Sequels {
  return lastResults(trial).flatMap((result) => sequelsOf(result, trial));
}
