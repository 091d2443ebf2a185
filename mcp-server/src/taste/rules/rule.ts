import * as z from 'zod';
import { LANGUAGES } from '../../analysis/languages/languages.ts';

const MAX_RULES = 200;
const RULE_SEVERITIES = ['hard', 'soft', 'preference'] as const;
const METRICS = [
  'function-lines',
  'nesting',
  'cyclomatic-complexity',
  'parameters',
  'condition-operators',
  'file-lines',
] as const;
export type Metric = (typeof METRICS)[number];

const words: z.ZodString = z.string().trim().min(1).max(2000);
const code: z.ZodString = z.string().min(1).max(10_000);

/** People write one thing without the brackets of a list. */
function oneOrMore<T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item).max(100));
}

function anyCase<T extends string>(options: readonly T[]): z.ZodType<T> {
  return z.preprocess(
    (value) => (typeof value === 'string' ? value.trim().toLowerCase() : value),
    z.enum(options),
  );
}

export const detectorShape = {
  pattern: code.optional(),
  ignoreCase: z.boolean().optional(),
  query: code.optional(),
  metric: anyCase(METRICS).optional(),
  max: z.number().min(0).optional(),
  language: oneOrMore(anyCase(LANGUAGES.map(({ grammar }) => grammar))).optional(),
};

const detectorSchema = z
  .object(detectorShape)
  .refine(
    ({ pattern, query, metric }) => [pattern, query, metric].filter(Boolean).length === 1,
    'needs exactly one of pattern, query and metric',
  )
  .refine(({ query, language }) => !query || language?.length, 'a query needs its language')
  .refine(({ metric, max }) => !metric || max !== undefined, 'a metric needs its max');
export type Detector = z.infer<typeof detectorSchema>;

export const ruleSchema = z.object({
  id: z.string().regex(/^[\w.-]{1,60}$/, 'must be up to 60 letters, digits, dots and dashes'),
  rule: words,
  severity: anyCase(RULE_SEVERITIES).default('preference'),
  good: oneOrMore(code).optional(),
  bad: oneOrMore(code).optional(),
  rationale: words.optional(),
  /** Of two rules that conflict, the higher wins. */
  priority: z.number().optional(),
  conflicts: oneOrMore(words).optional(),
  paths: oneOrMore(words).optional(),
  detector: detectorSchema.optional(),
});
export type Rule = z.infer<typeof ruleSchema>;

export const rulesSchema: z.ZodType<Rule[]> = z.array(ruleSchema).max(MAX_RULES);

export function inConflict(one: Rule, other: Rule): boolean {
  return one.conflicts?.includes(other.id) === true || other.conflicts?.includes(one.id) === true;
}

export function outranks(one: Rule, other: Rule): boolean {
  return (one.priority ?? 0) > (other.priority ?? 0);
}

export function weightiestFirst(rules: Rule[]): Rule[] {
  const rank = ({ severity }: Rule): number => RULE_SEVERITIES.indexOf(severity);
  return rules.toSorted((a, b) => rank(a) - rank(b) || (b.priority ?? 0) - (a.priority ?? 0));
}
