import { oneLine } from '../../../system/wording.ts';
import type { Problem } from '../../problem.ts';
import type { Witness } from './comparer.ts';

export function describeWitness({ call, before, after }: Witness): string {
  return oneLine(`on ${call} the old code ${before}, and the new code ${after}`);
}

export function behaviourChanged(witness: Witness): Problem {
  const { file, line } = witness;
  return {
    code: 'behaviour-changed',
    file,
    line,
    message: `${file}:${line} behaves differently: ${describeWitness(witness)}.`,
    mend: 'A cleanup keeps behaviour, even where no test looks. Make the new code do the same on this input, or give up.',
  };
}
