/** The same seed gives the same choices. */
export class Random {
  constructor(private state: number) {}

  /** In `[0, 1)`. */
  next(): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  /** From the first list that is not empty. The last must not be. */
  pick<T>(...lists: (readonly T[] | undefined)[]): T {
    const items = lists.find((list) => list?.length) ?? [];
    return items[this.below(items.length)] as T;
  }

  /** Runs one of them. */
  oneOf<T>(...choices: (() => T)[]): T {
    return this.pick(choices)();
  }
}
