import type { SourceFile } from '../../../analysis/codebase.ts';
import { languageOf } from '../../../analysis/languages/languages.ts';
import { readSource, type SourceReading } from '../../../analysis/reading/read-source.ts';
import { isTestFile } from '../../product-code.ts';
import { type ChangedFile, linesOf } from '../../proposal.ts';
import { isOwnCode } from '../own-code.ts';

/** Rust keeps its unit tests at the end of the file that they test. */
const RUST_TESTS: RegExp = /^#\[cfg\(test\)\]\s*(#\[.*\]\s*)*mod \w+ \{[\s\S]*?^\}/gm;

export interface Reading extends SourceReading {
  text: string;
  /** The numbers of the lines that the change touches, on this side. */
  touched: Set<number>;
}

/** The changed code, tests left out, by path. */
export interface Readings {
  before: Map<string, Reading>;
  after: Map<string, Reading>;
  /** Some file parsed only in part, so that the sums may be wrong. */
  partial: boolean;
}

const known: WeakMap<ChangedFile[], Promise<Readings>> = new WeakMap();

async function readSide(
  files: ChangedFile[],
  sideOf: (file: ChangedFile) => [text: string | undefined, touched: number[]],
): Promise<Map<string, Reading>> {
  const readings = new Map<string, Reading>();
  for (const file of files) {
    const [[whole, touched], language] = [sideOf(file), languageOf(file.path)];
    if (whole === undefined || !language) continue;
    const text =
      language.grammar === 'rust' ? whole.replace(RUST_TESTS, (tests) => tests.replace(/.+/g, '')) : whole;
    readings.set(file.path, {
      ...(await readSource(file.path, text, language)),
      text,
      touched: new Set(touched),
    });
  }
  return readings;
}

async function read(all: ChangedFile[]): Promise<Readings> {
  const files = all.filter((file) => isOwnCode(file) && !isTestFile(file));
  const before = await readSide(files, ({ oldText, removed }) => [oldText, removed]);
  const after = await readSide(files, ({ newText, added }) => [newText, added]);
  return {
    before,
    after,
    partial: [...before.values(), ...after.values()].some(({ source }) => source.partial),
  };
}

/** Parses once for each change. */
export function readingsOf(files: ChangedFile[]): Promise<Readings> {
  const readings = known.get(files) ?? read(files);
  known.set(files, readings);
  return readings;
}

export function sourcesOf(side: Map<string, Reading>): Map<string, SourceFile> {
  return new Map([...side].map(([path, { source }]) => [path, source]));
}

export function sumOf<T>(items: Iterable<T>, amount: (item: T) => number): number {
  return [...items].reduce((sum, item) => sum + amount(item), 0);
}

/** Of lines that are not blank. */
export function linesGained({ before, after }: Readings): number {
  const lines = ({ text }: Reading): number => linesOf(text).filter((line) => line.trim()).length;
  return sumOf(after.values(), lines) - sumOf(before.values(), lines);
}

/** Comments and layout make none. */
export function tokensGained({ before, after }: Readings): number {
  const tokens = ({ source }: Reading): number => source.clones.tokens.length;
  return sumOf(after.values(), tokens) - sumOf(before.values(), tokens);
}

/** The share of a stretch of lines that the change touches. */
export function touchedShare(reading: Reading | undefined, place: { line: number; endLine: number }): number {
  const within = [...(reading?.touched ?? [])].filter((line) => line >= place.line && line <= place.endLine);
  return within.length / (place.endLine - place.line + 1);
}
