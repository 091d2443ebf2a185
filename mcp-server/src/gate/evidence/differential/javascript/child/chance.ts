import crypto from 'node:crypto';

type Callback = (error: null, result: unknown) => void;

/** Draws all randomness from `next`, so that both sides meet the same. */
export function installChance(next: () => number): void {
  const fill = <T extends ArrayBufferView>(view: T): T => {
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    for (const at of bytes.keys()) bytes[at] = next() * 256;
    return view;
  };
  const answer = (result: unknown, callback: unknown): unknown =>
    typeof callback === 'function' ? void setImmediate(callback as Callback, null, result) : result;
  const randomUUID = (): string =>
    'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => Math.floor(next() * 16).toString(16));
  Math.random = next;
  // `crypto.getRandomValues` leads here too.
  Object.assign(crypto.webcrypto, { getRandomValues: fill, randomUUID });
  Object.assign(crypto, {
    randomUUID,
    randomFillSync: fill,
    randomBytes: (size: number, callback?: Callback): unknown => answer(fill(Buffer.alloc(size)), callback),
    randomInt(...args: unknown[]): unknown {
      const bounds = args.filter((arg) => typeof arg === 'number');
      const [least = 0, limit = 0] = bounds.length > 1 ? bounds : [0, ...bounds];
      return answer(least + Math.floor(next() * (limit - least)), args.at(-1));
    },
  });
}
