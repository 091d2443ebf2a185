import type { DeadKind } from '../modules/module-system.ts';
import type { Finding } from './finding.ts';
import type { Scope } from './grading.ts';

const WORDING: Record<DeadKind, [what: string, refactoring: string]> = {
  'unused-import': ['Unused import', 'Remove the import.'],
  'unused-function': ['Unused function', 'Delete the function.'],
  'unused-export': ['Unused export', 'Stop exporting it, and delete it if nothing in the file uses it.'],
  'unused-file': ['Unused file', 'Delete the file.'],
  'unused-dependency': ['Unused dependency', 'Remove it from the manifest.'],
  'unreachable-code': ['Unreachable code', 'Delete it.'],
  'commented-out-code': ['Commented-out code', 'Delete it; the history keeps it.'],
  'constant-condition': ['Constant condition', 'Keep only the branch that runs.'],
};

export function deadCodeFindings({ codebase, includes }: Scope): Finding[] {
  return codebase.deadCode(includes).map(({ kind, file, line, endLine, name, confidence, reason }) => {
    const [what, refactoring] = WORDING[kind];
    return {
      severity: confidence === 'high' ? 'medium' : 'low',
      category: 'dead-code',
      file,
      line,
      endLine,
      metric: kind,
      name,
      message: `${name ? `${what} ${name}` : what}: ${reason.replace(/\.$/, '')}.`,
      refactoring,
      confidence,
    };
  });
}
