import { clip, oneLine } from '../../../../system/wording.ts';
import { type ChangedFunction, TOP_LEVEL } from '../../changed-code.ts';
import type { Agreement, Witness } from '../comparer.ts';
import { type Difference, type Findings, NOT_TAKEN, TAKEN } from './job.ts';
import type { Reading } from './reading/read-changes.ts';
import type { PlacedSite } from './reading/read-side.ts';
import type { Swap } from './reading/swaps.ts';

const MOST_GAPS = 6;
const QUOTED_BYTES = 60;

/** By site, the outcomes that inputs must show. A condition that only moved need only be reached. */
export function wantedOutcomes(sites: PlacedSite[]): number[] {
  const contexts = new Set(
    sites.filter(({ owners }) => owners.length > 0).map(({ side, context }) => side + context),
  );
  return sites.map(({ kind, owners, outcomes, context }) => {
    const moved = kind !== 'statement' && contexts.has(`before${context}`) && contexts.has(`after${context}`);
    return owners.length === 0 || moved ? 0 : outcomes;
  });
}

function gapAt({ kind, line, side, text }: PlacedSite, missing: number): string {
  const place = `\`${clip(oneLine(text), QUOTED_BYTES)}\` at line ${line}${side === 'before' ? ' of the old code' : ''}`;
  if (kind === 'comparison') return `no input puts ${place} on its boundary`;
  if (kind === 'statement' || missing === (TAKEN | NOT_TAKEN)) return `no input reaches ${place}`;
  return `no input makes ${place} ${missing === TAKEN ? 'hold' : 'fail'}`;
}

function lineOf({ before, after }: ChangedFunction): number {
  return after?.changed[0]?.line ?? after?.line ?? before?.line ?? 1;
}

/** The function that a difference is put down to: one that its input reached, and that still exists. */
export function blamed(
  { site }: Difference,
  { sites }: Reading,
  functions: ChangedFunction[],
): ChangedFunction {
  const suspects = [...(sites[site ?? -1]?.owners ?? []), ...functions];
  return (suspects.find(({ after }) => after) ?? functions[0]) as ChangedFunction;
}

export function witnessAt(owner: ChangedFunction, { call, before, after }: Difference): Witness {
  return { file: owner.file, line: lineOf(owner), call, before, after };
}

function swapWitness({ file }: ChangedFunction, { before, after }: Swap): Witness {
  const [old, now] = [before, after].map(({ text }) => `used \`${clip(text, QUOTED_BYTES)}\``) as [
    string,
    string,
  ];
  return { file, line: after.line, call: `the expression at line ${after.line}`, before: old, after: now };
}

export interface Grounds {
  reading: Reading;
  findings: Findings;
  functions: ChangedFunction[];
}

function gapsOf(each: ChangedFunction, sites: PlacedSite[], seen: Findings['seen']): string[] {
  const wanted = wantedOutcomes(sites);
  const own = sites.flatMap((site, at) => (site.owners.includes(each) ? [{ site, at }] : []));
  return own.flatMap(({ site, at }) => {
    const missing = (wanted[at] ?? 0) & ~(seen[at] ?? 0);
    return missing ? [gapAt(site, missing)] : [];
  });
}

/** For a function that the tests run, where no witness was found. */
export function agreementOf(each: ChangedFunction, { reading, findings, functions }: Grounds): Agreement {
  const { inputs, seen, doubt, obstacle, seedObstacle, stops, unsteady } = findings;
  if (doubt && blamed(doubt, reading, functions) === each)
    return { kind: 'doubtful', witness: witnessAt(each, doubt) };
  const swap = functions.length === 1 ? reading.resemblances.get(each)?.swap : undefined;
  if (swap) return { kind: 'doubtful', witness: swapWitness(each, swap) };
  const gaps = gapsOf(each, reading.sites, seen);
  // A change to its parameters or its `async` lies in no statement.
  const isInside = ({ file, side, start, end }: PlacedSite): boolean =>
    file === each.file && start >= (each[side]?.start ?? Infinity) && end <= (each[side]?.end ?? 0);
  const inside = reading.sites.flatMap((site, at) => (each.name === TOP_LEVEL || isInside(site) ? [at] : []));
  if (unsteady && inputs > 0) return { kind: 'partly', inputs, gaps: [unsteady] };
  const stop = inside.map((at) => stops[at]).find(Boolean) ?? (gaps.length > 0 ? seedObstacle : undefined);
  if (stop) return { kind: 'cannot', why: stop };
  if (inputs === 0)
    return { kind: 'cannot', why: unsteady ?? obstacle ?? 'no call of the tests could be replayed' };
  if (inside.length > 0 && !inside.some((at) => seen[at])) {
    // The tests run it, so it is the replay that falls short.
    if (each.after && each.name !== TOP_LEVEL)
      return { kind: 'cannot', why: 'no replayed call of the tests gets through it' };
    gaps.push(`no input reaches line ${lineOf(each)}`);
  }
  if (gaps.length === 0) return { kind: 'agreed', inputs };
  return { kind: 'partly', inputs, gaps: [...new Set(gaps)].slice(0, MOST_GAPS) };
}
