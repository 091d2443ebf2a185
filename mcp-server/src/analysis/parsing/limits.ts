import { type Context, createContext, Script } from 'node:vm';
import type { Node } from 'web-tree-sitter';

export const MAX_PARSED_LENGTH: number = 2 * 1024 * 1024;
const FORCED_FROM_LENGTH = 30_000;
const MAX_DEPTH = 1000;
const BASE_MILLISECONDS = 5000;
/** About ten times what ordinary code takes. */
const MILLISECONDS_PER_CHARACTER = 0.005;

let timer: { script: Script; context: Context } | undefined;

export function isTimeout(error: unknown): boolean {
  return Object(error).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
}

/** Stops `work` by force, and throws: only `vm` can do that to synchronous code, but it starts a thread each time. */
export function withDeadline<T>(milliseconds: number, work: () => T): T {
  timer ??= { script: new Script('work()'), context: createContext({}) };
  const { script, context } = timer;
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.ceil(milliseconds), displayErrors: false });
  } finally {
    context.work = undefined;
  }
}

/** Gives `work` a test of whether its time is up. On a long text it is also stopped by force. */
export function withinTime<T>(length: number, work: (isLate: () => boolean) => T): T {
  const timeout = Math.ceil(BASE_MILLISECONDS + length * MILLISECONDS_PER_CHARACTER);
  const deadline = performance.now() + timeout;
  const timed = (): T => work(() => performance.now() > deadline);
  return length < FORCED_FROM_LENGTH ? timed() : withDeadline(timeout, timed);
}

/** In such a tree recursion overflows and each `parent` is slow. Only large subtrees can be deep, so few are visited. */
export function isTooDeep(root: Node): boolean {
  const open: [Node, number][] = [[root, 0]];
  for (let next = open.pop(); next; next = open.pop()) {
    const [node, depth] = next;
    if (depth > MAX_DEPTH) return true;
    if (depth + node.descendantCount <= MAX_DEPTH) continue;
    for (const child of node.namedChildren) open.push([child, depth + 1]);
  }
  return false;
}
