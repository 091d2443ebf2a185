import type { ChangedFunction, CodeChange } from '../../../changed-code.ts';
import type { Words } from '../job.ts';
import { type FileSide, type PlacedSite, readSide, type SideName } from './read-side.ts';
import { type Resemblance, resemblance } from './swaps.ts';
import { wordsOf } from './words.ts';

/** All that the search needs to know of the changed source. */
export interface Reading {
  /** Each side's changed files, rewritten to report at their sites. */
  traced: Record<SideName, Map<string, string>>;
  sites: PlacedSite[];
  near: Words;
  far: Words;
  wide: Words;
  hidden: string[];
  parameters: number;
  resemblances: Map<ChangedFunction, Resemblance>;
}

function resemblanceOf(
  each: ChangedFunction,
  sides: Partial<Record<SideName, FileSide>>,
  { language }: CodeChange,
): Resemblance {
  return resemblance(
    sides.before?.tokens.get(each) ?? [],
    sides.after?.tokens.get(each) ?? [],
    language.grammar !== 'javascript',
  );
}

/** A string says why they cannot be read. */
export async function readChanges(
  changes: CodeChange[],
  neighbours: CodeChange[],
): Promise<Reading | string> {
  const traced: Reading['traced'] = { before: new Map(), after: new Map() };
  const resemblances: Reading['resemblances'] = new Map();
  const sites: PlacedSite[] = [];
  const all: FileSide[] = [];
  for (const change of changes) {
    const sides: Partial<Record<SideName, FileSide>> = {};
    for (const side of ['before', 'after'] as const) {
      const text = side === 'before' ? change.oldText : change.newText;
      if (text === undefined) continue;
      const read = await readSide(change, side, text, sites.length);
      if (!read) return `${change.path} is too large to trace`;
      sides[side] = read;
      traced[side].set(change.path, read.traced);
      for (const site of read.sites) sites.push(site);
      all.push(read);
    }
    for (const each of change.functions) resemblances.set(each, resemblanceOf(each, sides, change));
  }
  const around: FileSide[] = [];
  for (const file of neighbours) {
    const read = file.newText && (await readSide(file, 'after', file.newText, sites.length));
    if (!read || read.isPartial) continue;
    for (const side of [traced.before, traced.after]) side.set(file.path, read.traced);
    for (const site of read.sites) sites.push(site);
    around.push(read);
  }
  return {
    traced,
    sites,
    near: await wordsOf(all.map(({ near }) => near)),
    far: await wordsOf(all.map(({ far }) => far)),
    wide: await wordsOf([...around, ...all].map(({ far }) => ({ ...far, patterns: [] }))),
    hidden: [...all, ...around].flatMap(({ hidden }) => hidden),
    parameters: Math.max(0, ...all.map(({ parameters }) => parameters)),
    resemblances,
  };
}
