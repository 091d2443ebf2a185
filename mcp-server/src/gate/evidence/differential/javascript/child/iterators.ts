import { types } from 'node:util';

const MOST_YIELDS = 30;

export function isIterator(value: unknown): boolean {
  return types.isGeneratorObject(value) || /Iterator\]$/.test(Object.prototype.toString.call(value));
}

export async function drain(
  iterator: AsyncIterator<unknown>,
  say: (verb: string, value: unknown) => void,
): Promise<void> {
  for (let yields = 0; yields < MOST_YIELDS; yields++) {
    const { done, value } = await iterator.next();
    say(done ? 'finished with' : 'yielded', value);
    if (done) return;
  }
}
