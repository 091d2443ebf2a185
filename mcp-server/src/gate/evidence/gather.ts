import type { Problem } from '../problem.ts';
import type { ChangedFunction } from './changed-code.ts';
import { withBench } from './copy/with-bench.ts';
import type { Agreement } from './differential/comparer.ts';
import { COMPARERS } from './differential/comparers.ts';
import { behaviourChanged, describeWitness } from './differential/witness.ts';
import { type Evidence, type FunctionEvidence, weakest } from './evidence.ts';
import { sortChanges } from './inert/inert.ts';
import type { EvidenceRequest } from './request.ts';

export type { EvidenceRequest };

/** A difference in behaviour is a problem; anything else has a level. */
export type Gathered = { problem: Problem } | { evidence: Evidence };

function levelOf(agreement: Agreement | undefined): Pick<FunctionEvidence, 'level' | 'how' | 'gaps'> {
  switch (agreement?.kind) {
    case 'agreed':
      return { level: 'pinned', how: 'old and new agree' };
    case 'partly':
      return { level: 'run', how: 'no input reaches all of the change', gaps: agreement.gaps };
    case 'unseen':
      return { level: 'unseen', how: 'no test calls it' };
    case 'doubtful':
      return { level: 'run', how: describeWitness(agreement.witness) };
    default:
      return { level: 'unknown', how: agreement?.why ?? 'nothing measures it' };
  }
}

export async function gatherEvidence(request: EvidenceRequest): Promise<Gathered> {
  const { proposal } = request;
  const startedAt = performance.now();
  const { settled: functions, changes } = await sortChanges(proposal);
  if (changes.length === 0) {
    const level = weakest(functions.map((each) => each.level));
    return {
      evidence: { level, functions, inputs: 0, probes: { caught: 0, total: 0 }, testRuns: 0, seconds: 0 },
    };
  }
  return withBench(request, changes, async (bench) => {
    const agreements = new Map<ChangedFunction, Agreement>();
    for (const load of COMPARERS) {
      const comparer = await load();
      const own = changes.filter(({ language }) => comparer.grammars.includes(language.grammar));
      if (own.length === 0) continue;
      const comparison = await comparer.compare({ bench, proposal, changes: own });
      if ('witness' in comparison) return { problem: behaviourChanged(comparison.witness) };
      for (const [changed, agreement] of comparison.agreements) agreements.set(changed, agreement);
    }
    for (const changed of changes.flatMap((change) => change.functions)) {
      const line = (changed.after ?? changed.before)?.line ?? 1;
      functions.push({ file: changed.file, name: changed.name, line, ...levelOf(agreements.get(changed)) });
    }
    const evidence = {
      level: weakest(functions.map(({ level }) => level)),
      functions,
      inputs: [...agreements.values()].reduce((sum, each) => sum + ('inputs' in each ? each.inputs : 0), 0),
      probes: { caught: 0, total: 0 },
      testRuns: bench.testRuns,
      seconds: Math.round(performance.now() - startedAt) / 1000,
    };
    return { evidence };
  });
}
