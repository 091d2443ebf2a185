import { clip, oneLine } from '../../../../system/wording.ts';
import type { Problem } from '../../../problem.ts';
import { type Case, type Condition, lineage } from '../reading/facts.ts';
import { textsIn } from '../reading/terms.ts';
import { isAmong } from './code-change.ts';
import type { Comparison } from './comparison.ts';
import { SAME, UNCLEAR } from './distance.ts';
import type { Fate } from './pairing.ts';

const RESTORE = 'A cleanup may not weaken the tests that judge it. Put that back as it was.';
const ASK = 'Leave the test as it was, or let a person confirm that it checks as much as before.';

export const HINDRANCES: Record<Condition['kind'], [code: string, says: string]> = {
  skip: ['test-skipped', 'now skips'],
  todo: ['test-skipped', 'now marks as to do'],
  fails: ['test-expected-to-fail', 'now expects a failure of'],
  only: ['test-focused', 'now keeps other tests from running, for the sake of'],
  uncollected: ['test-not-collected', 'keeps the runner from collecting'],
  mock: ['test-mocked', 'now puts a stand-in in place of real code for'],
  if: ['assertion-bypassed', 'now puts a condition on the assertions of'],
  exit: ['test-returns-early', 'now leaves before the assertions of'],
  try: ['assertion-bypassed', 'now catches the failures of'],
  loop: ['test-cases-changed', 'no longer runs the same cases in'],
  callback: ['assertion-bypassed', 'leaves it to a callback to run the assertions of'],
};

export function quoted(text: string): string {
  return `\`${clip(oneLine(text), 90)}\``;
}

export function titleOf(owner: Case): string {
  const title = lineage(owner).find((each) => each.title)?.title;
  return title ? `"${clip(oneLine(title), 90)}"` : 'its tests';
}

/** Nothing is rejected on the strength of a file that parsed only in part. */
export function problemIn(
  owner: Case,
  line: number,
  code: string,
  says: string,
  unsure: boolean = false,
): Problem {
  const { path: file, partial } = owner.source;
  const doubt = unsure || partial;
  const message = `${file}:${line} ${says}.`;
  return { code, file, line, message, mend: doubt ? ASK : RESTORE, ...(doubt && { needsPerson: true }) };
}

/** Whether the check used something that the code no longer has. */
export function lostItsSubject({ old }: Fate, { code }: Comparison, renamed?: Map<string, string>): boolean {
  return (
    textsIn(old.term, 'name').some(
      (name) => code.left.has(name) && !code.arrived.has(name) && !renamed?.has(name),
    ) ||
    textsIn(old.term, 'module').some(
      (module) => isAmong(code.removed, module) && !renamed?.has(module) && !/test|spec/.test(module),
    )
  );
}

function lossProblem(fate: Fate, comparison: Comparison): Problem | undefined {
  const { old } = fate;
  const { after, fates, gained } = comparison;
  const { owner } = old;
  const survives =
    after.cases.some(
      ({ kind, title, source }) =>
        kind === owner.kind && title === owner.title && source.path === owner.source.path,
    ) || fates.some((each) => each.old.owner === owner && each.now);
  const siblings = fates.filter((each) => each.old.owner === owner);
  const unsure =
    (survives ? [fate] : siblings).some((each) => lostItsSubject(each, comparison)) ||
    after.cases.some(({ source }) => source.partial) ||
    gained.some((each) => each.relation !== 'step' && survives && each.owner.title === owner.title) ||
    (survives &&
      after.checks.some((each) => each.term.key === old.term.key && each.owner.title === owner.title));
  if (owner.kind === 'test' && !survives)
    return problemIn(
      owner,
      owner.line,
      'test-removed',
      `held the test ${titleOf(owner)}, which is gone or no longer collected`,
      unsure,
    );
  const what = `held ${quoted(old.text)}, which is gone from ${titleOf(owner)}`;
  if (old.relation !== 'step') return problemIn(owner, old.line, 'assertion-removed', what, unsure);
  const mattered = survives || fates.some((each) => each.now && lineage(each.old.owner).includes(owner));
  return mattered ? problemIn(owner, old.line, 'test-step-removed', what, true) : undefined;
}

export function problemOf(fate: Fate, comparison: Comparison): Problem | undefined {
  const { old, now, level, hindrance, weakened } = fate;
  if (level === SAME) return undefined;
  if (!now) return lossProblem(fate, comparison);
  const unsure =
    level === UNCLEAR ||
    old.owner.source.partial ||
    (old.relation === 'step' && old.owner.kind !== 'test' && !hindrance);
  if (hindrance) {
    const [code, says] = HINDRANCES[hindrance.kind];
    const marked = lineage(now.owner).find(({ marks }) => marks.includes(hindrance));
    return problemIn(now.owner, hindrance.line, code, `${says} ${titleOf(marked ?? now.owner)}`, unsure);
  }
  const readsTheSame = oneLine(old.text) === oneLine(now.text);
  const says = readsTheSame
    ? `now gives ${quoted(now.text)} other values or other code to check`
    : `has ${quoted(now.text)} where ${titleOf(old.owner)} had ${quoted(old.text)}`;
  const code = weakened
    ? 'assertion-weakened'
    : old.relation === 'step'
      ? 'test-input-changed'
      : 'assertion-changed';
  // New set-up may come to the same thing, which only running the old tests can show.
  const isSetUp = !weakened && (readsTheSame || old.relation === 'step');
  return problemIn(now.owner, now.line, unsure ? 'test-reworked' : code, says, unsure || isSetUp);
}
