import { AWAITED, type Reference, SYMBOLS } from '../program.ts';
import { isNative, isObject } from '../recording/encode.ts';
import type { Trial } from './arena.ts';
import type { Run } from './run.ts';
import type { Specimen } from './vary-program.ts';

type Sequels = Specimen['sequels'];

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
  for (
    let owner = value;
    owner && owner !== Object.prototype && owner !== Function.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    for (const [key, held] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const member = held.get ?? held.value;
      if (typeof member !== 'function' || isNative(member) || key === 'constructor') continue;
      if (!before.run.describer.isPrivate(key) && key in twin)
        sequels.push({ does: held.get ? 'get' : 'call', target: { ...target, path: [...target.path, key] } });
    }
  }
  return sequels;
}

/** What a caller could do next with the last few results: call them, or their public methods and getters. */
export function sequelsIn(trial: Trial): Sequels {
  return [...trial.program.keys()]
    .filter((from) => from < 1 || from >= trial.program.length - 3)
    .flatMap((from) => [[], [AWAITED]].flatMap((path) => sequelsOf({ is: 'reference', from, path }, trial)));
}
