import type { Problem } from '../problem.ts';
import { type ChangedFunction, evidenceOf } from './changed-code.ts';
import { withBench } from './copy/with-bench.ts';
import type { Agreement, CompareRequest, Comparison } from './differential/comparer.ts';
import { COMPARERS } from './differential/comparers.ts';
import { behaviourChanged, describeWitness } from './differential/witness.ts';
import { type Evidence, weakest } from './evidence.ts';
import { sortChanges } from './inert/inert.ts';
import type { Finding } from './probes/prober.ts';
import { type ProbeRequest, probeChanges } from './probes/probes.ts';
import type { EvidenceRequest } from './request.ts';

export type { EvidenceRequest };

/** A difference in behaviour is a problem; anything else has a level. */
export type Gathered = { problem: Problem } | { evidence: Evidence };

async function compare({ bench, proposal, changes }: CompareRequest): Promise<Comparison> {
  const agreements = new Map<ChangedFunction, Agreement>();
  for (const load of COMPARERS) {
    const comparer = await load();
    const own = changes.filter(({ language }) => comparer.grammars.includes(language.grammar));
    if (own.length === 0) continue;
    const comparison = await comparer.compare({ bench, proposal, changes: own });
    if ('witness' in comparison) return comparison;
    for (const [changed, agreement] of comparison.agreements) agreements.set(changed, agreement);
  }
  return { agreements };
}

/** What running old and new side by side has settled, and what it has half shown. The rest is for probes alone. */
function findingsOf(agreements: Map<ChangedFunction, Agreement>): Pick<ProbeRequest, 'findings' | 'partly'> {
  const [findings, partly] = [new Map<ChangedFunction, Finding>(), new Map<ChangedFunction, Finding>()];
  for (const [changed, agreement] of agreements) {
    if (agreement.kind === 'agreed') findings.set(changed, { level: 'pinned', how: 'old and new agree' });
    if (agreement.kind === 'unseen') findings.set(changed, { level: 'unseen', how: 'no test calls it' });
    if (agreement.kind === 'doubtful')
      findings.set(changed, { level: 'run', how: describeWitness(agreement.witness) });
    if (agreement.kind === 'partly') {
      const { gaps } = agreement;
      partly.set(changed, { level: 'run', how: gaps[0] ?? 'no input reaches all of the change', gaps });
    }
  }
  return { findings, partly };
}

export async function gatherEvidence(request: EvidenceRequest): Promise<Gathered> {
  const { proposal, wanted } = request;
  const startedAt = performance.now();
  const { settled: functions, changes } = await sortChanges(proposal);
  const tally = { caught: 0, total: 0 };
  const gathered = (inputs: number, testRuns: number): Gathered => {
    const level = weakest(functions.map((each) => each.level));
    const seconds = Math.round(performance.now() - startedAt) / 1000;
    return { evidence: { level, functions, inputs, probes: tally, testRuns, seconds } };
  };
  if (changes.length === 0) return gathered(0, 0);
  return withBench(request, changes, async (bench) => {
    const comparison = await compare({ bench, proposal, changes });
    if ('witness' in comparison) return { problem: behaviourChanged(comparison.witness) };
    const { agreements } = comparison;
    const { findings, partly } = findingsOf(agreements);
    const isUsable = (): Promise<boolean> => bench.passesAsItIs();
    await probeChanges({ bench, isUsable, changes, findings, partly, wanted, tally });
    for (const changed of changes.flatMap((change) => change.functions)) {
      const { level = 'unknown', how = 'nothing measures it', gaps } = findings.get(changed) ?? {};
      const agreement = agreements.get(changed);
      const also = level === 'unknown' && agreement?.kind === 'cannot' ? `${agreement.why}; ` : '';
      functions.push(evidenceOf(changed, level, also + how, gaps));
    }
    const inputs = [...agreements.values()].map((each) => ('inputs' in each ? each.inputs : 0));
    return gathered(
      inputs.reduce((sum, each) => sum + each, 0),
      bench.testRuns,
    );
  });
}
