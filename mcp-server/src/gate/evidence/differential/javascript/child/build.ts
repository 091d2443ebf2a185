import type { Entry, Reference, Reply, Spy, Value } from '../program.ts';
import { type Describer, spellKey } from './describe.ts';
import { ABSENT, fromSource } from './test-source.ts';

/** How long a callback's promise takes, so that code which does not wait for it shows. */
export const REPLY_DELAY = 3;

export interface Scene {
  describer: Describer;
  resolve(reference: Reference): unknown;
  note(event: string): void;
  /** A callback is running. */
  reenter(): void;
}

function later(how: 'resolve' | 'reject', value: unknown): Promise<unknown> {
  return new Promise((resolve, reject) =>
    setTimeout(how === 'resolve' ? resolve : reject, REPLY_DELAY, value),
  );
}

/** Puts another value under its last key. */
function meddle(owner: object): void {
  const [key, held] = Object.entries(owner).at(-1) ?? [];
  if (key === undefined || typeof held === 'function') return;
  if (typeof held === 'object' && held !== null)
    Reflect.set(
      owner,
      key,
      Array.isArray(held)
        ? [...held, ...held.slice(0, 1)]
        : { ...held, changed: Number(Object(held).changed ?? 0) + 1 },
    );
  else if (typeof held === 'number' || typeof held === 'string')
    Reflect.set(owner, key, held.constructor(`${held}1`));
}

/** Builds one side's arguments from their recipes. Each object is named, so that it is known when it comes back. */
export class Builder {
  /** What each recipe became. */
  readonly built = new Map<Value, unknown>();

  private readonly shared = new Map<number | undefined, object>();
  private readonly spies = new Map<string, unknown>();

  constructor(private readonly scene: Scene) {}

  build(value: Value, name: string): unknown {
    if (typeof value !== 'object' || value === null) return value;
    const made = this.make(value, name);
    const isOwn = value.is !== 'reference' && value.is !== 'global';
    const { given } = this.scene.describer;
    if (isOwn && Object(made) === made && !given.has(made as object)) given.set(made as object, `<${name}>`);
    this.built.set(value, made);
    return made;
  }

  private make(value: Value & object, name: string): unknown {
    const items = (values: Value[], made: unknown[] = []): unknown[] => {
      for (const [at, item] of values.entries())
        if (Object(item).is !== 'hole') made[at] = this.build(item, `${name}[${at}]`);
      made.length = values.length;
      return made;
    };
    switch (value.is) {
      case 'undefined':
      case 'hole':
        return undefined;
      case 'number':
        return Number(value.text);
      case 'bigint':
        return BigInt(value.text);
      case 'symbol':
        return Symbol.for(value.text);
      case 'date':
        return new Date(Number(value.text));
      case 'global':
        return Reflect.get(globalThis, value.text);
      case 'buffer':
        return Buffer.from(value.text, 'latin1');
      case 'regexp':
        return new RegExp(value.text, value.flags);
      case 'array':
        return items(value.items, this.share(value.id, []));
      case 'again':
        return this.shared.get(value.id) ?? {};
      case 'typed':
        return Reflect.get(globalThis, value.name).from(
          items(value.items),
          /^Big/.test(value.name) ? BigInt : Number,
        );
      case 'iterator':
        return items(value.items).values();
      case 'resolve':
      case 'reject': {
        const promise = later(value.is, items(value.items)[0]);
        // Until the code gets to it, it is the caller's to handle.
        promise.catch(() => {});
        return promise;
      }
      case 'URL':
      case 'URLSearchParams':
        return new globalThis[value.is](value.text);
      case 'set':
        return new Set(items(value.items));
      case 'map':
        return new Map(items(value.items).filter(Array.isArray) as [unknown, unknown][]);
      case 'object': {
        const inherits =
          value.inherits === undefined ? Object.prototype : this.build(value.inherits, `${name}'s prototype`);
        return this.filled(this.share(value.id, Object.create(inherits as object)), value.entries, name);
      }
      case 'error': {
        const type = /^(Type|Range|Syntax)Error$/.test(value.name)
          ? Reflect.get(globalThis, value.name)
          : Error;
        return this.filled(new type(value.text), value.entries, name);
      }
      case 'reference':
        return this.scene.resolve(value);
      case 'spy': {
        const key = value.id === undefined ? name : JSON.stringify(value);
        if (value.id === undefined || !this.spies.has(key)) this.spies.set(key, this.spy(value, name));
        return this.spies.get(key);
      }
    }
  }

  private share<T extends object>(id: number | undefined, made: T): T {
    this.shared.set(id, made);
    return made;
  }

  private filled(object: object, entries: Entry[], name: string): object {
    for (const [key, entry] of entries) {
      const value = this.build(entry, `${name}.${spellKey(key)}`);
      if (key in object)
        Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
      else Reflect.set(object, key, value);
    }
    return object;
  }

  private answer({ how, value }: Reply, name: string, done: unknown): unknown {
    const made = this.build(value, `what ${name} gave`);
    if (how === 'return') return made;
    if (how === 'throw') throw made;
    if (how === 'resolve' || how === 'reject') return later(how, made);
    if (typeof done !== 'function') return undefined;
    return void setTimeout(() => (how === 'fail' ? done(made) : done(null, made)), REPLY_DELAY);
  }

  private spy({ source, replies, meddles }: Spy, name: string): unknown {
    const original = source && replies.length === 0 ? fromSource(source) : undefined;
    if (original && source?.startsWith('class')) return original;
    const { describer, note, reenter } = this.scene;
    const answer = (reply: Reply, done: unknown): unknown => this.answer(reply, name, done);
    let calls = 0;
    function spy(this: unknown, ...args: unknown[]): unknown {
      const receiver = source?.includes('this') || describer.given.has(this as object) ? this : undefined;
      // Only `arguments.length` tells `undefined` from nothing.
      const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
      const on = describer.describe(receiver);
      note(
        `called <${name}>(${given.map((arg) => describer.describe(arg)).join(', ')})${on === 'undefined' ? '' : ` on ${on}`}`,
      );
      reenter();
      if (meddles) for (const arg of args) if (describer.given.has(arg as object)) meddle(arg as object);
      const reply = replies[Math.min(calls++, replies.length - 1)];
      if (reply) return answer(reply, args.at(-1));
      const result = typeof original === 'function' ? Reflect.apply(original, this, args) : undefined;
      return result === ABSENT ? undefined : result;
    }
    // Some libraries choose a calling convention by it.
    return Object.defineProperty(spy, 'length', {
      value: typeof original === 'function' ? original.length : 0,
    });
  }
}
