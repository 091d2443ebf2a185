import type { Source } from './syntax.ts';
import type { Term } from './terms.ts';

export type Mark = 'skip' | 'todo' | 'fails' | 'only' | 'uncollected' | 'mock';

/** Something that decides whether a check runs, counts, or sees the real code. */
export interface Condition {
  kind: Mark | 'if' | 'exit' | 'try' | 'loop' | 'callback';
  term: Term;
  line: number;
  /** Of a mark that holds only at times. */
  conditional?: boolean;
}

/** A test, a group of them, a file, or a function that tests elsewhere may call. */
export interface Case {
  kind: 'test' | 'suite' | 'helper';
  title: string;
  source: Source;
  line: number;
  parent?: Case;
  marks: Condition[];
  /** Of a helper whose checks also count where it is called. */
  called?: boolean;
  /** How many assertions it says it will make. */
  plan?: { count: number; line: number };
}

export interface Claim {
  /** `equal`, `truthy`, `throws`, another matcher's name, or `step` for a statement that asserts nothing. */
  relation: string;
  /** Among matchers of one relation, a higher one accepts less. */
  strictness: number;
  operands: Term[];
}

export interface Check extends Claim {
  /** The relation and its operands. */
  term: Term;
  awaited: boolean;
  conditions: Condition[];
  owner: Case;
  line: number;
  text: string;
}

export interface Facts {
  cases: Case[];
  checks: Check[];
}

export function lineage(owner: Case | undefined): Case[] {
  return owner ? [owner, ...lineage(owner.parent)] : [];
}

export function conditionsOf({ conditions, owner }: Check): Condition[] {
  return [...lineage(owner).flatMap(({ marks }) => marks), ...conditions];
}
