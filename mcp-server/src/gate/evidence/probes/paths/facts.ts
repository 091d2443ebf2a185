export type Relation = '<' | '<=' | '>' | '>=' | '==';

/** What a quantity can be. */
export interface Range {
  isWhole?: boolean;
  least?: number;
  mayBeNaN?: boolean;
}

interface Fact {
  relation: Relation;
  bound: number;
  holds: boolean;
}

const HOLDS: Record<Relation, (a: number, b: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
};

export function holds(a: number, relation: Relation, b: number): boolean {
  return HOLDS[relation](a, b);
}

/** Some number is at, between or beside the bounds, if any is. */
function isPossible(facts: Fact[], { isWhole, least = -Infinity, mayBeNaN }: Range): boolean {
  const bounds = facts.map(({ bound }) => bound).concat(Number.isFinite(least) ? least : []);
  const points = bounds.flatMap((bound) =>
    isWhole
      ? [Math.floor(bound) - 1, Math.floor(bound), Math.floor(bound) + 1]
      : [bound - 1 - Math.abs(bound), bound + 1 + Math.abs(bound), ...bounds.map((to) => (bound + to) / 2)],
  );
  return [...points.filter((point) => point >= least), ...(mayBeNaN ? [Number.NaN] : [])].some((point) =>
    facts.every((fact) => holds(point, fact.relation, fact.bound) === fact.holds),
  );
}

/** What has been assumed on one path through both versions, and the way to the next path. */
export class Facts {
  private known: Map<string, Fact[]> = new Map();
  private readonly choices: boolean[] = [];
  private made = 0;

  /** The answer, where what has been assumed leaves only one. */
  implied(quantity: string, relation: Relation, bound: number, range: Range): boolean | undefined {
    const facts = this.known.get(quantity) ?? [];
    const can = (answer: boolean): boolean =>
      isPossible([...facts, { relation, bound, holds: answer }], range);
    if (!can(true)) return false;
    return can(false) ? undefined : true;
  }

  decide(quantity: string, relation: Relation = '==', bound = 1, range: Range = {}): boolean {
    const implied = this.implied(quantity, relation, bound, range);
    if (implied !== undefined) return implied;
    if (this.made === this.choices.length) this.choices.push(true);
    const answer = this.choices[this.made++] === true;
    this.known.set(quantity, [...(this.known.get(quantity) ?? []), { relation, bound, holds: answer }]);
    return answer;
  }

  /** False once every path has been taken. */
  turnToNextPath(): boolean {
    while (this.choices.at(-1) === false) this.choices.pop();
    if (this.choices.pop() === undefined) return false;
    this.choices.push(false);
    this.known = new Map();
    this.made = 0;
    return true;
  }
}
