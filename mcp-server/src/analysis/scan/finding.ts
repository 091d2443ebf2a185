import type { DeadCode } from '../modules/module-system.ts';

export const SEVERITIES = ['critical', 'high', 'medium', 'low'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const SCAN_MODES = ['full', 'quick', 'complexity', 'duplication', 'dead-code'] as const;
export type ScanMode = (typeof SCAN_MODES)[number];

export interface Place {
  file: string;
  line: number;
  endLine?: number;
}

export interface Finding extends Place {
  severity: Severity;
  category: 'complexity' | 'duplication' | 'dead-code' | 'structure' | 'taste';
  /** What was measured or found, such as `cyclomatic-complexity`, `clone-lines` or `unused-import`. */
  metric: string;
  value?: number;
  /** The function, binding or literal. */
  name?: string;
  /** A sentence that stands alone, with the name and the figure. */
  message: string;
  /** The refactoring that fits. */
  refactoring: string;
  confidence?: DeadCode['confidence'];
  /** The other copies, or the rest of a cycle. */
  related?: Place[];
}

export interface ScanResult {
  /** Worst first. */
  findings: Finding[];
  summary: {
    files: number;
    lines: number;
    total: number;
    bySeverity: Record<Severity, number>;
    /** `taste` is there only where a rule is broken. */
    byCategory: Partial<Record<Finding['category'], number>>;
    /** Files that were read only in part, or not at all. They support no claim of dead code. */
    partial: string[];
  };
}
