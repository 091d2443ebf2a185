import type { Codebase } from '../../analysis/codebase.ts';
import type { Finding, Severity } from '../../analysis/scan/finding.ts';
import type { Notify } from '../../system/stored.ts';
import { oneLine } from '../../system/wording.ts';
import { searchesOf, type Violation } from './detect.ts';
import type { Rule } from './rule.ts';

const SEVERITY: Record<Rule['severity'], Severity> = { hard: 'high', soft: 'medium', preference: 'low' };

export function describeViolation(
  { id, severity, rule, detector }: Rule,
  { text, value }: Violation,
): string {
  const figure = value === undefined ? '' : ` (${text && `${text}: `}${detector?.metric} is ${value})`;
  return oneLine(`breaks the ${severity} rule ${id}${figure}: ${rule}`);
}

export function mendOf({ good: [example] = [] }: Rule): string {
  return example ? `Follow the rule, as \`${oneLine(example).slice(0, 200)}\` does.` : 'Follow the rule.';
}

/** Where the code breaks the taste's rules today. `files` are those that may be reported. */
export async function tasteFindings(
  codebase: Codebase,
  rules: Rule[],
  files: string[],
  notify: Notify,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const search of searchesOf(rules)) {
    const { rule } = search;
    for (const file of files.filter((path) => search.appliesTo(path))) {
      const subject = { file, text: codebase.text(file) ?? '', source: codebase.sources.get(file) };
      for (const violation of (await search.find(subject)) ?? [])
        findings.push({
          severity: SEVERITY[rule.severity],
          category: 'taste',
          file,
          line: violation.line,
          metric: `taste/${rule.id}`,
          value: violation.value,
          name: rule.id,
          message: `It ${describeViolation(rule, violation)}`,
          refactoring: mendOf(rule),
        });
    }
    if (search.isSpent) notify(`The detector of ${rule.id} took too long, and was stopped. Make it simpler.`);
  }
  return findings;
}
