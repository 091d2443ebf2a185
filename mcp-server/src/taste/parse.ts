import matter from 'gray-matter';
import { RatchetError } from '../system/errors.ts';
import { describeIssues, isRecord, withKnownKeys } from '../system/json.ts';
import { type Notify, refuseNewer } from '../system/stored.ts';
import { oneLine } from '../system/wording.ts';
import { TASTE_VERSION } from './dimensions.ts';
import { detectorShape, inConflict, outranks, type Rule, ruleSchema, rulesSchema } from './rules/rule.ts';

export const VERSION_KEY = 'taste-scoping-version';
const VERSION_LINE: RegExp = /^taste[-_ ]scoping[-_ ]version\s*:(.*)\n?/i;

export interface Parsed {
  /** 0 where the file names none. */
  version: number;
  prose: string;
  rules: Rule[];
}

export function badTaste(path: string, cause: string): RatchetError {
  return new RatchetError(
    'bad-taste',
    `The taste in ${path} cannot be used: ${cause}`,
    'Mend that, and try again; nothing was changed.',
  );
}

function refuseCode(): never {
  throw new Error('it must be YAML, and is never run as code');
}

function split(text: string, path: string): { data: Record<string, unknown>; content: string } {
  if (!/^---(?!-)/.test(text)) return { data: {}, content: text };
  if (!/\n---/.test(text)) throw badTaste(path, 'its front matter has no closing line of `---`.');
  try {
    const { data, content } = matter(text, { engines: { javascript: refuseCode } });
    // Prose between two rules of dashes is no front matter.
    return isRecord(data) ? { data, content } : { data: {}, content: text };
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw badTaste(path, `in its front matter, ${oneLine(cause).slice(0, 300)}.`);
  }
}

function respelled(rule: unknown, warn: Notify): unknown {
  if (!isRecord(rule)) return rule;
  const { examples, ...known } = withKnownKeys(rule, [...ruleSchema.keyof().options, 'examples'], warn);
  if (isRecord(known.detector))
    known.detector = withKnownKeys(known.detector, Object.keys(detectorShape), warn);
  return { ...(isRecord(examples) && withKnownKeys(examples, ['good', 'bad'], warn)), ...known };
}

function warnOfConflicts(rules: Rule[], warn: Notify): void {
  for (const [at, rule] of rules.entries()) {
    for (const id of rule.conflicts ?? [])
      if (!rules.some((other) => other.id === id)) warn(`${rule.id} conflicts with ${id}, which is no rule.`);
    for (const other of rules.slice(at + 1))
      if (inConflict(rule, other) && !outranks(rule, other) && !outranks(other, rule))
        warn(`${rule.id} and ${other.id} conflict, and neither has the higher priority.`);
  }
}

function rulesOf(given: unknown, path: string, warn: Notify): Rule[] {
  const listed = Array.isArray(given) ? given.map((rule) => respelled(rule, warn)) : given;
  const parsed = rulesSchema.safeParse(listed ?? []);
  if (!parsed.success)
    throw badTaste(path, `under "rules", counted from 0, ${describeIssues(parsed.error)}.`);
  const rules = parsed.data;
  const twice = rules.find((rule, at) => rules.findIndex(({ id }) => id === rule.id) < at);
  if (twice) throw badTaste(path, `two rules have the id ${twice.id}.`);
  warnOfConflicts(rules, warn);
  return rules;
}

/** The version may stand on the first line, where `continuous-refactoring` has it, or in the front matter. */
export function parseTaste(text: string, path: string, notify: Notify): Parsed {
  const warn = (problem: string): void => notify(`In ${path}, ${problem}`);
  const start = text.trimStart();
  const { data, content } = split(start.replace(VERSION_LINE, '').trimStart(), path);
  const front = withKnownKeys(data, [VERSION_KEY, 'version', 'rules'], warn);
  const body = content.trimStart();
  const named =
    VERSION_LINE.exec(start)?.[1] ?? front[VERSION_KEY] ?? front.version ?? VERSION_LINE.exec(body)?.[1] ?? 0;
  const version = Number(String(named).replace(/["']/g, ''));
  if (!Number.isInteger(version) || version < 0)
    throw badTaste(path, `${VERSION_KEY} must be a whole number, such as ${TASTE_VERSION}.`);
  refuseNewer(path, { version }, TASTE_VERSION);
  return { version, prose: body.replace(VERSION_LINE, '').trim(), rules: rulesOf(front.rules, path, warn) };
}
