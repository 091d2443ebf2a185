import type { Comparer } from './comparer.ts';

/** Each is loaded only when there is a change to compare: `async () => (await import(…)).aComparer`. */
export const COMPARERS: (() => Promise<Comparer>)[] = [
  async (): Promise<Comparer> => (await import('./javascript/comparer.ts')).javascriptComparer,
  async (): Promise<Comparer> => (await import('./python/comparer.ts')).pythonComparer,
];
