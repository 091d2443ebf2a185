import { types } from 'node:util';

const NAMES = ['TypeError', 'RangeError', 'ReferenceError'] as const;
const deliberate = new WeakSet<object>();

/** From now on, the errors that code makes can be told from those that the engine throws. */
export function watchErrors(): void {
  const mark = (error: object): object => {
    deliberate.add(error);
    return error;
  };
  for (const name of NAMES) {
    const watched = new Proxy(globalThis[name], {
      construct: (real, args, made): object => mark(Reflect.construct(real, args, made)),
      apply: (real, _, args): object => mark(Reflect.construct(real, args)),
    });
    watched.prototype.constructor = watched;
    Reflect.set(globalThis, name, watched);
  }
}

/** The engine's wording names variables, and so changes with any rename. */
export function isCrash(error: unknown): error is Error {
  return (
    types.isNativeError(error) &&
    !deliberate.has(error) &&
    NAMES.some((name) => error instanceof globalThis[name])
  );
}
