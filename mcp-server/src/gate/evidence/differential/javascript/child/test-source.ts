import { HOOK } from '../recording/lines.ts';

/** Stands for whatever a test's callback took from around it: it accepts any use, and does nothing. */
export const ABSENT: object = new Proxy(Object.bind(null), {
  get: (_, key) =>
    key === Symbol.toPrimitive ? () => 0 : key === 'then' || typeof key === 'symbol' ? undefined : ABSENT,
  set: () => true,
  apply: () => ABSENT,
  construct: () => ABSENT,
});

type Members = Record<string, unknown>;

/** The source was taken while the tests were watched, so its calls go through this. */
const UNWATCHED = {
  callee(root: unknown, path: string[]): unknown {
    const receiver = path.slice(0, -1).reduce((owner, key) => (owner as Members)[key], root);
    const found = path.length > 0 ? (receiver as Members)[path.at(-1) as string] : root;
    return path.length > 0 && found !== ABSENT ? (found as () => unknown).bind(receiver) : found;
  },
  isInstance: (value: unknown, type: new () => unknown): boolean => value instanceof type,
  assigned: (_root: unknown, _path: string[], value: unknown): unknown => value,
};

const SURROUNDINGS: object = new Proxy(
  {},
  {
    has: (_, name) => !(name in globalThis),
    get: (_, name) => (name === HOOK ? () => UNWATCHED : typeof name === 'symbol' ? undefined : ABSENT),
    set: () => true,
  },
);

const makers = new Map<string, (scope: object) => unknown>();

function compile(source: string): (scope: object) => unknown {
  for (const expression of [`(${source})`, `Object.values({${source}})[0]`]) {
    try {
      return new Function('scope', `with (scope) return ${expression};`) as (scope: object) => unknown;
    } catch {
      // A method's source is no expression.
    }
  }
  return () => undefined;
}

/** A test's function or class, cut off from its closure. `undefined` where it cannot be had. */
export function fromSource(source: string): unknown {
  const make = makers.get(source) ?? compile(source);
  makers.set(source, make);
  try {
    return make(SURROUNDINGS);
  } catch {
    return undefined;
  }
}
