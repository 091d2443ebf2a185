// What the JavaScript oracles share. They run in the subject's folder.
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** @type {(path: string) => any} */
export const load = createRequire(join(process.cwd(), 'index.js'));

/** @type {(key: string, value: unknown) => unknown} */
const keepOddValues = (_, value) =>
  value === undefined || (typeof value === 'number' && !Number.isFinite(value)) ? `<${value}>` : value;

/**
 * One line: the input, then the result or the error.
 * @type {(input: unknown, call: () => unknown) => string}
 */
export function observe(input, call) {
  const label = JSON.stringify(input);
  try {
    return `${label} gives ${JSON.stringify(call(), keepOddValues)}`;
  } catch (error) {
    return `${label} throws ${error}`;
  }
}
