import { type Search, searchesOf, type Violation } from '../../taste/rules/detect.ts';
import { describeViolation, mendOf } from '../../taste/rules/findings.ts';
import { compareViolations } from '../../taste/rules/new-violations.ts';
import { inConflict, outranks, type Rule } from '../../taste/rules/rule.ts';
import type { Problem } from '../problem.ts';
import type { ChangedFile, Proposal } from '../proposal.ts';
import type { Guard } from './guard.ts';

export const EXCEPTION_TRAILER = 'Ratchet-Exception';
const SHOWN_FOR_A_RULE = 5;

interface Outcome {
  rule: Rule;
  added: Violation[];
  removed: number;
  /** A file of which the detector could not tell. */
  undecided?: string;
}

const known: WeakMap<Proposal, Promise<Outcome[]>> = new WeakMap();

async function outcomeOf(search: Search, files: ChangedFile[]): Promise<Outcome> {
  const sides: Record<'oldText' | 'newText', Violation[]> = { oldText: [], newText: [] };
  for (const file of files.filter(({ path }) => search.appliesTo(path))) {
    for (const side of ['oldText', 'newText'] as const) {
      const text = file[side];
      const found = text === undefined ? [] : await search.find({ file: file.path, text });
      if (!found) return { rule: search.rule, added: [], removed: 0, undecided: file.path };
      sides[side].push(...found);
    }
  }
  return { rule: search.rule, ...compareViolations(sides.oldText, sides.newText) };
}

async function measure({ files, wishes }: Proposal): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const search of searchesOf(wishes?.rules ?? [])) {
    const outcome = await outcomeOf(search, files);
    outcomes.push(outcome);
    // One wait is enough: the change goes to a person, or is rejected, whatever the rest say.
    if (search.isSpent && search.rule.severity !== 'preference') break;
  }
  const givesWay = ({ rule }: Outcome): boolean =>
    outcomes.some((other) => other.removed > 0 && inConflict(rule, other.rule) && outranks(other.rule, rule));
  return outcomes.filter((outcome) => outcome.rule.severity !== 'preference' && !givesWay(outcome));
}

function outcomesOf(proposal: Proposal): Promise<Outcome[]> {
  const outcomes = known.get(proposal) ?? measure(proposal);
  known.set(proposal, outcomes);
  return outcomes;
}

function reasonFor({ wishes }: Proposal, { id }: Rule): string | undefined {
  return wishes?.reasons && Object.hasOwn(wishes.reasons, id) ? wishes.reasons[id] : undefined;
}

function problemsOf(proposal: Proposal, { rule, added, undecided }: Outcome): Problem[] {
  if (undecided)
    return [
      {
        code: 'taste-undecided',
        file: undecided,
        message: `The detector of the rule ${rule.id} did not finish on ${undecided}.`,
        mend: 'A person must hold the change against that rule, and make its detector simpler.',
        needsPerson: true,
      },
    ];
  const isSoft = rule.severity === 'soft';
  if (isSoft && (reasonFor(proposal, rule) || proposal.wishes?.excused?.includes(rule.id))) return [];
  const canAsk = proposal.wishes?.reasons !== undefined;
  const or = canAsk
    ? ` Or answer again with "reasons": {"${rule.id}": "…"} to say why this is an exception.`
    : ` Or give the commit the trailer "${EXCEPTION_TRAILER}: ${rule.id}: the reason".`;
  return added.slice(0, SHOWN_FOR_A_RULE).map((violation) => ({
    code: isSoft ? 'taste-reason' : 'taste-rule',
    file: violation.file,
    line: violation.line,
    message: `${violation.file}:${violation.line} ${describeViolation(rule, violation)}`,
    mend: mendOf(rule) + (isSoft ? or : ''),
    ...(isSoft && !canAsk && { needsPerson: true }),
  }));
}

/** Only what a change adds counts: the scan reports what was there before. */
export const taste: Guard = async (proposal) =>
  (await outcomesOf(proposal)).flatMap((outcome) => problemsOf(proposal, outcome));

/** For the commit's trailer: each soft rule that it breaks, with the reason. */
export async function describeExceptions(proposal: Proposal): Promise<string> {
  return (await outcomesOf(proposal))
    .filter(({ rule, added }) => rule.severity === 'soft' && added.length > 0 && reasonFor(proposal, rule))
    .map(({ rule }) => `${rule.id}: ${reasonFor(proposal, rule)?.replaceAll(';', ',')}`)
    .join('; ');
}

export function excusedBy(trailer: string): string[] {
  return trailer.split(';').flatMap((part) => /^\s*([\w.-]+):\s*\S/.exec(part)?.[1] ?? []);
}
