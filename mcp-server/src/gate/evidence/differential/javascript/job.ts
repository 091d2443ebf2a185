import type { Program, Value } from './program.ts';

/** The global through which traced code reports. */
export const TRACER = '__ratchetTrace';

/** What has been seen at a site, as bits. A statement is only ever `TAKEN`. */
export const TAKEN = 1;
export const NOT_TAKEN = 2;
export const ON_BOUNDARY = 4;

/** Words and numbers from which inputs are varied. */
export interface Words {
  strings: string[];
  numbers: number[];
  keys: string[];
}

export interface Job {
  bundles: { before: string; after: string };
  /** The changed files that both sides have, as the bundles name them. */
  modules: string[];
  /** Calls that the tests made. */
  seeds: Program[];
  /** Calls that the project made to functions of the changed files, which may or may not be exported. */
  innerSeeds: Program[];
  /** Of the changed stretches, and of the changed files. */
  near: Words;
  far: Words;
  oddValues: Value[];
  /** By site, of both sides: the bits that must be seen, and whether it is at the change itself. */
  wanted: number[];
  focus: boolean[];
  /** Members that TypeScript keeps from callers. */
  hidden: string[];
  /** The types rule out kinds of value that no test passes. */
  typed: boolean;
  /** A difference is expected, so the search goes on for longer. */
  suspicious: boolean;
  /** Runs, by number, that ended an earlier child. */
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
}
