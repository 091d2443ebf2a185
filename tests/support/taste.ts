import { stringify } from 'yaml';

export const VAR_RULE = {
  id: 'no-var',
  rule: 'Never declare with var.',
  severity: 'hard',
  good: 'const variant = 1;',
  bad: 'var a = 1;',
  detector: { pattern: '\\bvar\\s' },
};

export function tasteWith(...rules: object[]) {
  return `---\n${stringify({ 'taste-scoping-version': 1, rules })}---\n- Name a thing for what it is.\n`;
}

export const NO_VAR = tasteWith(VAR_RULE);
