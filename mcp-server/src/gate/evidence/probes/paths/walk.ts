import type { Dialect } from '../dialects.ts';
import type { CodeSide } from '../sides.ts';
import { leavesOf, type Syntax } from '../syntax.ts';
import type { Facts } from './facts.ts';
import { keyOf, NOTHING, plainType, traitsOf, type Value, zeroOf } from './values.ts';

/**
 * Leaves statements. `short` leaves an optional chain, and `awaited` the `await` of a function that was followed.
 * `end` ends the path, `never` shows that no input takes it, and `lost` that it cannot be followed.
 */
export class Jump {
  constructor(
    readonly kind: 'return' | 'break' | 'continue' | 'short' | 'awaited' | 'end' | 'never' | 'lost',
    readonly value: Value = NOTHING,
  ) {}
}

export interface Variable {
  value: Value;
  type?: string;
  /** Every round of a loop writes this same one, so a closure or a pointer sees the later rounds too. */
  isReused?: boolean;
  isConst?: boolean;
  /** A closure that is only ever called, and so is followed where it is called. */
  local?: Local;
}

/** A function's body, with the variables that it sees. */
export interface Local {
  definition: Syntax;
  scopes: Frame['scopes'];
  volatile: Frame['volatile'];
  own: Frame['own'];
}

/** One call of a function. */
export interface Frame {
  /** The innermost is last. */
  scopes: Map<string, Variable>[];
  /** Names that a closure or a pointer may read, and those that it may write. */
  watched: Set<string>;
  volatile: Set<string>;
  /** Names that are the function's own, even before they are declared. */
  own: Set<string>;
  /** Go's named results. */
  results: string[];
}

/** What the walks of the two versions share. */
export interface Ground {
  dialect: Dialect;
  facts: Facts;
  /** A short key for each long one. */
  keys: Map<string, string>;
  /** Statements that both have in the same place, whose branches need not be followed. */
  unchanged: Set<Syntax>;
  /** Whether a named closure that is only called is followed at its calls. */
  followsLocals: boolean;
  /** Where given, a member of any other name is taken to change only by its holder's own methods. */
  restless?: Set<string>;
  /** What had to be assumed, which a reader must judge. */
  assumed: Set<string>;
}

export function newFrame(): Frame {
  return { scopes: [new Map()], watched: new Set(), volatile: new Set(), own: new Set(), results: [] };
}

/** One version's state on one path. */
export class Walk {
  /** All that it did which a caller could observe, in order. */
  readonly effects: string[] = [];
  /** What it computed that may fail, each with a test of whether this path rules that out. */
  readonly risks: Map<string, (other: Walk) => boolean> = new Map();
  /** The keys of the values whose members or items it used. */
  readonly opened: Set<string> = new Set();
  /** The keys of what it named as an error. */
  readonly errors: Set<string> = new Set();
  /** What each new object holds, by its key, for as long as no other code can have got at it. */
  readonly unshared: Map<string, Map<string, Value>> = new Map();
  /** When a method was last called on each value, and the moments at which each member was read. */
  readonly lastCalled: Map<string, number> = new Map();
  readonly readAt: Map<string, Set<number>> = new Map();
  /** The round of a loop, or the call of a closure, in which each object was made. */
  readonly madeIn: Map<string, string | undefined> = new Map();
  round?: string;
  frame: Frame = newFrame();
  calls = 0;
  tries = 0;
  private readonly made: Map<string, number> = new Map();

  constructor(
    readonly ground: Ground,
    readonly side: CodeSide,
    /** Any node's value. It is given here so that the parts of the walk need not import each other. */
    private readonly evaluator: (walk: Walk, node: Syntax) => Value,
  ) {}

  get language(): Dialect['name'] {
    return this.ground.dialect.name;
  }

  evaluate(node: Syntax | undefined): Value {
    return node ? this.evaluator(this, node) : NOTHING;
  }

  term(label: string, inputs: Value[] = []): Value {
    const { keys } = this.ground;
    for (const input of inputs) this.unshared.delete(input.key);
    const long = `${label}(${inputs.map(keyOf).join()})`;
    const key = keys.get(long) ?? `#${keys.size}`;
    keys.set(long, key);
    return { key, offset: 0 };
  }

  /** What depends on its inputs alone. */
  computed(label: string, inputs: Value[]): Value {
    const value = this.term(label, inputs);
    if (this.tries > 0) this.risks.set(`${value.key} tried`, () => false);
    return { ...value, isFixed: inputs.every(({ isFixed }) => isFixed) };
  }

  /** What depends on what its inputs hold, which any effect may have changed. */
  read(label: string, inputs: Value[]): Value {
    const isFixed = inputs.length > 0 && inputs.every((input) => input.isFixed);
    return { ...this.computed(isFixed ? label : `${label}@${this.effects.length}`, inputs), isFixed };
  }

  /** A new object, which is not its twin. */
  make(label: string, inputs: Value[]): Value {
    const { key } = this.term(label, inputs);
    this.made.set(key, (this.made.get(key) ?? 0) + 1);
    const value = this.term(`${key} ${this.made.get(key)}`);
    this.madeIn.set(value.key, this.round);
    return { ...value, isNeverNull: true };
  }

  /** What Go gives a variable that is declared with no value. */
  zero(type: string): Value {
    return (
      zeroOf(type) ?? { ...this.make(`zero ${plainType(type)}`, []), isNeverNull: false, ...traitsOf(type) }
    );
  }

  effect(label: string, inputs: Value[] = []): Value {
    const value = this.term(`${label}@${this.effects.length}`, inputs);
    this.effects.push(value.key);
    return value;
  }

  /** Whether either walk has had this effect at this point. */
  hasSeen(label: string, inputs: Value[]): boolean {
    return this.ground.keys.has(`${label}@${this.effects.length}(${inputs.map(keyOf).join()})`);
  }

  /** Code that is not followed step by step may change the objects that it names. */
  shareWith(node: Syntax): void {
    if (this.unshared.size === 0) return;
    for (const { text } of leavesOf(node)) this.unshared.delete(this.variable(text)?.value.key ?? '');
  }

  /** Does `work` in another function's frame. */
  inFrame<T>(frame: Frame, work: () => T): T {
    const caller = this.frame;
    this.frame = frame;
    this.calls++;
    try {
      return work();
    } finally {
      this.frame = caller;
      this.calls--;
    }
  }

  /** A question that nothing else answers. */
  chooses(label: string, ...inputs: Value[]): boolean {
    return this.ground.facts.decide(this.term(label, inputs).key);
  }

  variable(name: string): Variable | undefined {
    return this.frame.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  declare(name: string, value: Value, type?: string, scope = this.frame.scopes.at(-1)): void {
    if (name === '_' && this.ground.dialect.isTyped) return;
    if (this.frame.watched.has(name)) this.effect(`set ${name}`, [value]);
    scope?.set(name, { value, type });
  }

  /** Notes that a closure or a pointer keeps this variable, where it matters which variable that is. */
  keep(name: string): void {
    if (this.variable(name)?.isReused) this.effect('kept past its round');
  }

  /** From now on, other code may write this variable. */
  expose(name: string): void {
    const value = this.variable(name)?.value;
    if (value && !this.frame.volatile.has(name)) this.effect(`share ${name}`, [value]);
    this.frame.watched.add(name);
    this.frame.volatile.add(name);
  }

  scoped<T>(work: () => T): T {
    if (this.language === 'python') return work();
    const { scopes } = this.frame;
    scopes.push(new Map());
    try {
      return work();
    } finally {
      scopes.pop();
    }
  }

  /** Does what may be done many times over. */
  repeating<T>(round: Value, work: () => T): T {
    const outer = this.round;
    this.round = round.key;
    try {
      return work();
    } finally {
      this.round = outer;
    }
  }

  /** The value of `work`, or of a jump of this kind out of it. */
  until(kind: Jump['kind'], work: () => Value): Value {
    try {
      return work();
    } catch (jump) {
      if (jump instanceof Jump && jump.kind === kind) return jump.value;
      throw jump;
    }
  }
}
