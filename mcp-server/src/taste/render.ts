import { oneLine } from '../system/wording.ts';
import type { Parsed } from './parse.ts';
import { type Rule, weightiestFirst } from './rules/rule.ts';

const RULES_LEAD =
  'Rules. Never break a hard one. Break a soft one only for a reason, given in the answer as "reasons": {"<id>": "…"}.';

function example(label: string, [first]: string[] = []): string[] {
  return first ? [`  ${label}: ${first.trim().replaceAll('\n', '\n    ')}`] : [];
}

function heading({ id, severity, rule, paths }: Rule): string {
  return oneLine(`${id} (${severity}${paths ? `, in ${paths.join(', ')}` : ''}): ${rule}`);
}

function ruleLines(rule: Rule): string[] {
  const { rationale, conflicts, priority = 0 } = rule;
  return [
    `- ${heading(rule)}${rationale ? ` Why: ${oneLine(rationale)}` : ''}`,
    ...example('Good', rule.good),
    ...example('Bad', rule.bad),
    ...(conflicts ? [`  Priority ${priority}; against ${conflicts.join(', ')}, the higher wins.`] : []),
  ];
}

/** All of it, as Markdown for a brief. */
export function forBrief({ prose, rules }: Parsed): string {
  const lines = weightiestFirst(rules).flatMap(ruleLines);
  return [prose, ...(lines.length > 0 ? [RULES_LEAD, lines.join('\n')] : [])].filter(Boolean).join('\n\n');
}

/** For a person who reviews a change: each rule, and each item or paragraph of the prose. */
export function checklist({ prose, rules }: Parsed): string[] {
  const items = prose
    .replace(/^(`{3,}|~{3,})[\s\S]*?^\1|^#+ .*|<!--[\s\S]*?-->/gm, '')
    .split(/\n\s*\n|^\s*(?:[-*+]|\d+[.)])\s+(?:\[[ x]\] )?/m)
    .map(oneLine)
    .filter((item) => /[\p{L}\p{N}]/u.test(item));
  const byGate = (rule: Rule): string =>
    rule.detector && rule.severity !== 'preference' ? ' The gate checks this.' : '';
  return [...weightiestFirst(rules).map((rule) => heading(rule) + byGate(rule)), ...items].map(
    (item) => `- [ ] ${item}`,
  );
}
