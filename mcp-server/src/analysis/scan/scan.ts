import type { Thresholds } from '../../settings/thresholds.ts';
import type { Codebase } from '../codebase.ts';
import { complexityFindings } from './complexity.ts';
import { cycleFindings } from './cycles.ts';
import { deadCodeFindings } from './dead-code.ts';
import { cloneFindings } from './duplication.ts';
import { fileSizeFindings } from './file-size.ts';
import { type Finding, type ScanMode, type ScanResult, SEVERITIES } from './finding.ts';
import type { Scope } from './grading.ts';
import { literalFindings } from './repeated-literals.ts';

export interface ScanOptions {
  mode: ScanMode;
  thresholds?: Thresholds;
  /** Narrows what is reported. The whole project is still the context. */
  includes?: (path: string) => boolean;
  /** What was found by rules that the scan does not know. */
  extra?: Finding[];
}

type Search = (scope: Scope) => Finding[];

const COMPLEXITY: Search[] = [complexityFindings, fileSizeFindings];
const DUPLICATION: Search[] = [cloneFindings, literalFindings];
const SEARCHES: Record<ScanMode, Search[]> = {
  full: [...COMPLEXITY, ...DUPLICATION, cycleFindings, deadCodeFindings],
  // Cycles and dead code are never more than medium.
  quick: [...COMPLEXITY, ...DUPLICATION],
  complexity: COMPLEXITY,
  duplication: DUPLICATION,
  'dead-code': [deadCodeFindings],
};

/** Within a severity, by how far each figure is beyond the least that its metric has there. */
function worstFirst(findings: Finding[]): Finding[] {
  return SEVERITIES.flatMap((severity) => {
    const alike = findings.filter((finding) => finding.severity === severity);
    const least = new Map<string, number>();
    for (const { metric, value = 1 } of alike) least.set(metric, Math.min(value, least.get(metric) ?? value));
    return alike
      .map((finding) => ({ finding, excess: (finding.value ?? 1) / (least.get(finding.metric) ?? 1) }))
      .sort((a, b) => b.excess - a.excess)
      .map(({ finding }) => finding);
  });
}

function summarize({ codebase, included, includes }: Scope, findings: Finding[]): ScanResult['summary'] {
  const bySeverity = { critical: 0, high: 0, medium: 0, low: 0 };
  const byCategory: ScanResult['summary']['byCategory'] = {
    complexity: 0,
    duplication: 0,
    'dead-code': 0,
    structure: 0,
  };
  for (const { severity, category } of findings) {
    bySeverity[severity] += 1;
    byCategory[category] = (byCategory[category] ?? 0) + 1;
  }
  const files = [...included];
  return {
    files: files.length,
    lines: files.reduce((sum, file) => sum + (codebase.sources.get(file)?.lines ?? 0), 0),
    total: findings.length,
    bySeverity,
    byCategory,
    partial: [
      ...files.filter((file) => codebase.sources.get(file)?.partial),
      ...codebase.minified.filter(includes),
    ].sort(),
  };
}

export function scanCodebase(
  codebase: Codebase,
  { mode, thresholds, includes = (): boolean => true, extra = [] }: ScanOptions,
): ScanResult {
  const included = new Set([...codebase.sources.keys()].filter((path) => includes(path)));
  const scope: Scope = { codebase, thresholds, included, includes };
  const found = SEARCHES[mode].flatMap((search) => search(scope)).concat(extra);
  const findings = worstFirst(
    mode === 'quick' ? found.filter(({ severity }) => severity === 'critical' || severity === 'high') : found,
  );
  return { findings, summary: summarize(scope, findings) };
}
