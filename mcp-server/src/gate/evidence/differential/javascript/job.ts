import type { Entry, Program, Value } from './program.ts';

/** The global through which traced code reports. */
export const TRACER = '__ratchetTrace';

/** Follows a run's number once the old code has got through it. */
export const IN_NEW_CODE = 'new';

/** What has been seen at a site, as bits. A statement is only ever `TAKEN`. */
export const TAKEN = 1;
export const NOT_TAKEN = 2;
export const ON_BOUNDARY = 4;

/** Words and numbers from which inputs are varied. */
export interface Words {
  strings: string[];
  numbers: number[];
  keys: string[];
  /** Keys, each with a value that the code gives it or looks for in it. */
  settings: Entry[];
}

export interface Job {
  bundles: { before: string; after: string };
  /** The changed files that both sides have, as the bundles name them. */
  modules: string[];
  /** Calls that the tests made. */
  seeds: Program[];
  /** Calls that the project made to functions of the changed files, which may or may not be exported. */
  innerSeeds: Program[];
  /** Of the changed stretches, of the changed files, and of the files around them. */
  near: Words;
  far: Words;
  wide: Words;
  oddValues: Value[];
  /** By site, of both sides: the bits that must be seen, and whether it is at the change itself. */
  wanted: number[];
  focus: boolean[];
  /** The most that a changed function takes. */
  parameters: number;
  /** Members that TypeScript keeps from callers. */
  hidden: string[];
  /** The members of the project's unions of string literals. */
  literals: string[];
  /** The types rule out kinds of value that no test passes. */
  typed: boolean;
  /** A difference is expected, so the search goes on for longer. */
  suspicious: boolean;
  /** Runs, by number, that ended an earlier child. What they did is not tried again. */
  fatal: number[];
}

export interface Difference {
  call: string;
  before: string;
  after: string;
  /** A changed site that the input reached. */
  site?: number;
}

export interface Findings {
  witness?: Difference;
  doubt?: Difference;
  /** By site, on inputs where the two agreed. */
  seen: number[];
  inputs: number;
  /** Why inputs could not be compared, the most common first. */
  obstacle?: string;
  /** Why some call of the tests could not be replayed to its end. */
  seedObstacle?: string;
  /** By changed site: why an input that reached it was stopped. */
  stops: Record<number, string>;
  /** The two differed, but not in a way that could be shown again. */
  unsteady?: string;
}
