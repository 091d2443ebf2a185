// Runs inside the project's tests, and writes beside itself what they do to the project's code.
import { randomUUID } from 'node:crypto';
import { openSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { AWAITED, type Reference, type Step } from '../program.ts';
import { encodeAll, isNative, isObject, type Origins } from './encode.ts';
import { type Line, RECORDING_ENDING } from './lines.ts';

const MOST_STEPS = 5000;
const MOST_INNER_CALLS = 40;
const MOST_MEMBERS = 400;

const file: number = openSync(`${fileURLToPath(import.meta.url)}.${randomUUID()}${RECORDING_ENDING}`, 'a');
// Tests may replace the module's own.
const write: typeof writeSync = writeSync;
const origins: Origins = new WeakMap();
const functionsRun = new Set<number>();
const innerCalls = new Map<string, number>();
let [steps, lastReached, sameTick] = [0, 0, false];

function note(line: Line): void {
  write(file, `${JSON.stringify(line)}\n`);
}

function below(origin: Reference, ...keys: string[]): Reference {
  return { ...origin, path: [...origin.path, ...keys] };
}

/** Its members too, since a test may take them apart before it calls them. */
function remember(value: unknown, origin: Reference, depth: number): void {
  if (!isObject(value) || origins.has(value) || (typeof value === 'function' && isNative(value))) return;
  origins.set(value, origin);
  if (depth === 0 || ArrayBuffer.isView(value)) return;
  const isModule = typeof origin.from === 'string' && origin.path.length === 0;
  for (const key of Object.keys(value).slice(0, MOST_MEMBERS)) {
    try {
      const member = isModule ? Reflect.get(value, key) : Object.getOwnPropertyDescriptor(value, key)?.value;
      remember(member, below(origin, key), depth - 1);
    } catch {
      // An export of a module that is still loading.
    }
  }
}

function noteStep(does: Step['does'], target: Reference, args: unknown[]): number | undefined {
  if (steps >= MOST_STEPS) return undefined;
  try {
    note({ id: steps + 1, step: { does, target, args: encodeAll(args, origins), hurries: sameTick } });
  } catch {
    return undefined;
  }
  sameTick = true;
  void Promise.resolve().then(() => {
    sameTick = false;
  });
  return ++steps;
}

function rememberResult(result: unknown, step: number): void {
  const origin: Reference = { is: 'reference', from: step, path: [] };
  if (!types.isPromise(result)) remember(result, origin, 1);
  else
    void Promise.prototype.then.call(
      result,
      (value) => remember(value, below(origin, AWAITED), 1),
      () => {},
    );
}

export function imported<T>(value: T, module: string, path: string[]): T {
  remember(value, { is: 'reference', from: module, path }, 2);
  return value;
}

/** Stands for `root.path`, about to be called or constructed. */
export function callee(root: unknown, path: string[]): unknown {
  let [receiver, found] = [undefined as unknown, root];
  let target = origins.get(root as object);
  for (const key of path) {
    [receiver, found] = [found, (found as Record<string, unknown>)[key]];
    target = target ? below(target, key) : origins.get(found as object);
  }
  if (typeof found !== 'function' || (!target && path.length === 0)) return found;
  const real = found;
  const forwards = typeof receiver === 'function' && /^(call|apply|bind)$/.test(path.at(-1) ?? '');
  const watched = target && (!isNative(real) || forwards) ? target : undefined;
  return function (...args: unknown[]): unknown {
    const step = watched && noteStep(new.target ? 'new' : 'call', watched, args);
    const result = new.target ? Reflect.construct(real, args) : Reflect.apply(real, receiver, args);
    if (step) rememberResult(result, step);
    return result;
  };
}

export function assigned<T>(root: unknown, path: string[], value: T): T {
  const origin = origins.get(root as object);
  // A function that is put on a result is a hook. On a module, it is a mock.
  const isHook = typeof value === 'function' && typeof origin?.from === 'number';
  if (origin && (isHook || !isObject(value))) noteStep('set', below(origin, ...path), [value]);
  return value;
}

export function isInstance(value: unknown, type: new () => unknown): boolean {
  const origin = origins.get(type);
  if (origin) noteStep('instanceof', origin, [value]);
  return value instanceof type;
}

export function ran(index: number): void {
  if (!functionsRun.has(index)) note({ ran: index });
  if (lastReached !== steps) note({ reached: steps });
  functionsRun.add(index);
  lastReached = steps;
}

export function entered(module: string, name: string, args: ArrayLike<unknown>): void {
  const calls = innerCalls.get(module + name) ?? 0;
  if (calls >= MOST_INNER_CALLS) return;
  innerCalls.set(module + name, calls + 1);
  try {
    const target: Reference = { is: 'reference', from: module, path: [name] };
    note({ inner: { does: 'call', target, args: encodeAll(Array.from(args), new WeakMap()) } });
  } catch {
    // Too large to keep.
  }
}
