import { join } from 'node:path';
import { oneLine } from '../../../../system/wording.ts';
import type { ChangedFunction } from '../../changed-code.ts';
import type { Agreement, CompareRequest, Comparer, Comparison } from '../comparer.ts';
import { oddValues } from '../odd-values.ts';
import { agreementOf, blamed, wantedOutcomes, witnessAt } from './agreements.ts';
import { bundleProject } from './bundles.ts';
import type { Findings } from './job.ts';
import { fromJson, referencesOf } from './program.ts';
import { neighbours } from './reading/neighbours.ts';
import { type Reading, readChanges } from './reading/read-changes.ts';
import { unionMembers } from './reading/unions.ts';
import type { Recording } from './recording/programs.ts';
import { record } from './recording/record.ts';
import { runChild } from './run-child.ts';

/** The changed files that both sides have. */
function keptModules({ changes }: CompareRequest): string[] {
  return changes.filter(({ oldText, newText }) => oldText && newText).map(({ path }) => `./${path}`);
}

/** Of the copy as it stands. */
function bundle(
  request: CompareRequest,
  { seeds, innerSeeds }: Recording,
  side: string,
): Promise<string[] | string> {
  const { bench, changes } = request;
  const called = [...seeds, ...innerSeeds].flat().flatMap(referencesOf);
  const named = called.flatMap(({ from }) => (typeof from === 'string' ? [from] : []));
  return bundleProject({
    folder: bench.folder,
    modules: [...new Set([...keptModules(request), ...named])],
    home: changes[0]?.path ?? '',
    outfile: join(bench.scratch, `${side}.cjs`),
  });
}

/** A string says why the two could not be run. */
async function search(
  request: CompareRequest,
  reading: Reading,
  recording: Recording,
): Promise<Findings | string> {
  const { bench, proposal, changes } = request;
  const { seeds, innerSeeds } = recording;
  const bundles = { before: join(bench.scratch, 'before.cjs'), after: join(bench.scratch, 'after.cjs') };
  const oldTexts = proposal.files
    .filter(({ oldBytes, oldText }) => !oldBytes || oldText !== undefined)
    .map(({ path, oldText }) => [path, oldText] as const);
  for (const side of ['before', 'after'] as const) {
    const files = new Map([...(side === 'before' ? oldTexts : []), ...reading.traced[side]]);
    const built = await bench.withFiles(files, () => bundle(request, recording, side));
    if (typeof built === 'string') return `it cannot be loaded apart from its tests: ${oneLine(built)}`;
  }
  const typed = changes.every(({ language }) => language.grammar !== 'javascript');
  return runChild(bench, {
    bundles,
    modules: keptModules(request),
    seeds,
    // Where several functions changed, what one asks of another may have changed with them.
    innerSeeds: changes.length === 1 ? innerSeeds : [],
    near: reading.near,
    far: reading.far,
    wide: reading.wide,
    oddValues: Object.values(await oddValues()).flatMap((values: unknown[]) => values.map(fromJson)),
    wanted: wantedOutcomes(reading.sites),
    focus: reading.sites.map(({ focus }) => focus),
    parameters: reading.parameters,
    hidden: reading.hidden,
    literals: typed ? await unionMembers(request) : [],
    typed,
    suspicious: [...reading.resemblances.values()].every(({ slight }) => slight),
  });
}

async function compare(request: CompareRequest): Promise<Comparison> {
  const functions = request.changes.flatMap((change) => change.functions);
  const each = (judge: (changed: ChangedFunction, index: number) => Agreement): Comparison => ({
    agreements: new Map(functions.map((changed, index) => [changed, judge(changed, index)])),
  });
  const recording = await record(request);
  const loaded = await bundle(request, recording, 'after');
  const reading = await readChanges(
    request.changes,
    await neighbours(request, Array.isArray(loaded) ? loaded : []),
  );
  if (typeof reading === 'string') return each(() => ({ kind: 'cannot', why: reading }));
  const findings = await search(request, reading, recording);
  if (typeof findings !== 'string' && findings.witness)
    return { witness: witnessAt(blamed(findings.witness, reading, functions), findings.witness) };
  return each((changed, index) => {
    if (changed.after && !recording.ran.has(index)) {
      if (recording.result !== 'passed')
        return { kind: 'cannot', why: 'the tests fail when they are watched' };
      return { kind: 'unseen', inputs: typeof findings === 'string' ? 0 : findings.inputs };
    }
    if (typeof findings === 'string') return { kind: 'cannot', why: findings };
    return agreementOf(changed, { reading, findings, functions });
  });
}

export const javascriptComparer: Comparer = { grammars: ['javascript', 'typescript', 'tsx'], compare };
