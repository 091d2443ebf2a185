import type { Dialect } from '../dialects/dialect.ts';
import type { Case, Claim, Condition, Facts } from './facts.ts';
import { termOfClaim } from './matchers.ts';
import type { Scope } from './scope.ts';
import type { Syntax } from './syntax.ts';
import type { Term } from './terms.ts';

/** The reading of one side of a change. The three ways through a tree call each other through it. */
export interface Reader {
  facts: Facts;
  /** The top-level names of each changed test file. */
  files: Map<string, Scope>;
  /** Each file and group of tests. */
  groups: Place[];
  /** Functions whose checks were counted where they are called. */
  called: Set<Syntax>;
  /** Calls that may still be followed. */
  fuel: number;
  evaluate(node: Syntax | undefined, at: Place): Term;
  /** Reads statements, and gives those that assert nothing. */
  run(node: Syntax | undefined, at: Place): Term[];
  /** Reads a node that defines a test, and says whether it does. */
  define(node: Syntax, at: Place): boolean;
}

/** One call of a function. */
export interface Frame {
  /** What holds from some statement on: an exit was passed, or a mock was set. */
  since: Condition[];
  results: Term[];
}

export interface Place {
  reader: Reader;
  dialect: Dialect;
  owner: Case;
  scope: Scope;
  frame: Frame;
  conditions: Condition[];
  /** The calls being followed, outermost first. */
  calls: Syntax[];
  /** Where statements are only described: all of them, or those that assert nothing. */
  quiet?: 'all' | 'steps';
  /** Tests wait until the group around them is read, as they do in a runner. */
  waiting?: { hooks: (() => void)[]; tests: (() => void)[] };
}

export function under(at: Place, kind: Condition['kind'], term: Term, { line }: Syntax): Place {
  return { ...at, conditions: [...at.conditions, { kind, term, line }] };
}

export function record(at: Place, node: Syntax, claim: Claim): void {
  if (at.quiet === 'all' || (at.quiet && claim.relation === 'step')) return;
  const shown = at.calls[0] ?? node;
  const isAsync =
    node.type !== 'expression_statement' && /^(await|return|arrow)/.test(node.parent?.type ?? '');
  at.reader.facts.checks.push({
    ...claim,
    term: termOfClaim(claim),
    awaited: isAsync && /rejects|resolves|eventually|async|\.then\b/i.test(node.text),
    conditions: [...at.conditions, ...at.frame.since],
    owner: at.owner,
    line: shown.line,
    text: shown.text,
  });
}

export function recordStep(at: Place, node: Syntax, step: Term): void {
  record(at, node, { relation: 'step', strictness: 0, operands: [step] });
}

/** A mock in a test bears on what follows it; any other mark, on its whole test or group. */
export function mark(at: Place, condition: Condition): void {
  if (at.quiet === 'all') return;
  (condition.kind === 'mock' && at.owner.kind !== 'suite' ? at.frame.since : at.owner.marks).push(condition);
}
