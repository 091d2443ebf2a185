import { count, listed } from '../../system/wording.ts';
import type { Problem } from '../problem.ts';
import type { Evidence, FunctionEvidence, Level } from './evidence.ts';

const PROBLEMS_SHOWN = 10;
const NAMED_IN_COMMIT = 20;

const MEANS: Partial<Record<Level, string>> = {
  run: 'is run by the tests, but they would not notice a slip',
  unseen: 'is run by no test',
  unknown: 'cannot be measured here',
};

/** What tests could strengthen. */
export function belowLevel({ functions }: Evidence, wanted: 'pinned' | 'run'): FunctionEvidence[] {
  return functions.filter(({ level }) => level === 'unseen' || (level === 'run' && wanted === 'pinned'));
}

export function unmeasured({ functions }: Evidence): FunctionEvidence[] {
  return functions.filter(({ level }) => level === 'unknown');
}

export function describeFunction({ file, name, line, level, how, gaps = [] }: FunctionEvidence): string {
  const place = name === file ? file : `${name} at ${file}:${line}`;
  return `${place} is ${level}: ${how}.${gaps.length > 0 ? ` Gaps: ${gaps.join('; ')}.` : ''}`;
}

export function evidenceProblems(functions: FunctionEvidence[]): Problem[] {
  return functions.slice(0, PROBLEMS_SHOWN).map(({ file, name, line, level, how }) => ({
    code: level === 'unknown' ? 'unknown-evidence' : 'weak-evidence',
    file,
    line,
    message: `${name === file ? file : `${name} at ${file}:${line}`} ${MEANS[level]}: ${how}.`,
    mend:
      level === 'unknown'
        ? 'A reviewer or a person must judge it.'
        : 'Add tests that pin it, or have a person accept it.',
    needsPerson: true,
  }));
}

/** As it stands in a commit: `pinned (2 functions, 812 inputs agreed, 6 of 6 probes caught)`. */
export function describeEvidence({ level, functions, inputs, probes }: Evidence): string {
  const inert = [...new Set(functions.map(({ how }) => how))];
  const details =
    level === 'inert'
      ? [listed(inert, 3)]
      : [
          count(functions.filter((each) => each.level !== 'inert').length, 'function'),
          inputs > 0 && `${count(inputs, 'input')} agreed`,
          probes.total > 0 && `${probes.caught} of ${count(probes.total, 'probe')} caught`,
        ];
  const detail = details.filter(Boolean).join(', ');
  return detail ? `${level} (${detail})` : level;
}

/** Each function with its level, those that could change behaviour first. */
export function describeFunctions({ functions }: Evidence): string {
  const ordered = functions.toSorted((a, b) => Number(a.level === 'inert') - Number(b.level === 'inert'));
  return listed(
    ordered.map(({ file, name, level }) => `${name === file ? file : `${file} ${name}`} (${level})`),
    NAMED_IN_COMMIT,
  );
}
