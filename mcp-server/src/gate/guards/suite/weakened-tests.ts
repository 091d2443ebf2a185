import { isTest } from '../../../analysis/file-kinds.ts';
import type { Problem } from '../../problem.ts';
import type { Proposal } from '../../proposal.ts';
import type { Guard } from '../guard.ts';
import { collectionProblems } from './comparing/collection.ts';
import { type Comparison, compareTests } from './comparing/comparison.ts';
import { HINDRANCES, problemIn, problemOf, quoted, titleOf } from './comparing/findings.ts';
import { newcomers, type Occurrence } from './newcomers.ts';
import type { Case, Condition, Facts } from './reading/facts.ts';
import { descendants, type Source } from './reading/syntax.ts';
import { firstFew } from './report.ts';

/** With anything but a library's own. */
const SETS_ASSERTION: RegExp =
  /^\s*(global(This)?\.)?(assert|expect)(\.\w+)*\s*=(?!=|\s*(require\(|await import\(|chai\.))/m;

function marksIn({ cases }: Facts, kind: Condition['kind']): { owner: Case; mark: Condition }[] {
  return cases.flatMap((owner) =>
    owner.marks
      .filter((mark) => mark.kind === kind && (kind === 'only' || !mark.conditional))
      .map((mark) => ({ owner, mark })),
  );
}

/** These are wrong on a new test too: it either does not count, or stops the others. */
function markProblems({ before, after }: Comparison): Problem[] {
  return (['only', 'skip', 'todo', 'fails'] as const).flatMap((kind) => {
    const [was, now] = [marksIn(before, kind), marksIn(after, kind)];
    if (now.length <= was.length) return [];
    const [code, says] = HINDRANCES[kind];
    return now
      .filter(({ owner }) => !was.some((each) => each.owner.title === owner.title))
      .map(({ owner, mark }) => problemIn(owner, mark.line, code, `${says} ${titleOf(owner)}`));
  });
}

/** A plan may fall only by as much as assertions moved to other tests. */
function planProblems({ fates }: Comparison): Problem[] {
  const planned = new Set(fates.map(({ old }) => old.owner).filter(({ plan }) => plan));
  return [...planned].flatMap((owner) => {
    const heirs = [
      ...new Set(fates.flatMap(({ old, now }) => (old.owner === owner && now ? [now.owner] : []))),
    ];
    const [heir] = heirs;
    const [was, now] = [owner.plan?.count ?? 0, heirs.reduce((sum, { plan }) => sum + (plan?.count ?? 0), 0)];
    if (!heir || !(now < was)) return [];
    const says = `now plans ${now || 'no'} assertions for ${titleOf(heir)}, where it planned ${was}`;
    return [problemIn(heir, heir.plan?.line ?? heir.line, 'plan-lowered', says, now === 0)];
  });
}

/** In Python and Go, what a new file replaces as it loads stays replaced for the old tests. */
function leakProblems({ before, after }: Comparison): Problem[] {
  const known = new Set(before.cases.flatMap(({ marks }) => marks.map(({ term }) => term.shape)));
  return after.cases
    .filter(({ parent, source }) => !parent && /^(python|go)$/.test(source.grammar))
    .flatMap((file) =>
      file.marks
        .filter(({ kind, term }) => kind === 'mock' && term.type === 'assignment' && !known.has(term.shape))
        .map(({ line }) =>
          problemIn(file, line, 'test-mocked', 'now replaces something that all tests share'),
        ),
    );
}

function replacedAssertions({ root, path }: Source): Occurrence[] {
  return (isTest(path) ? descendants(root) : [])
    .filter(({ type, text }) => type === 'assignment_expression' && SETS_ASSERTION.test(text))
    .map(({ line, text }) => ({ key: text.replace(/\s*=[\s\S]*/, ''), line, text }));
}

async function stubProblems({ files }: Proposal): Promise<Problem[]> {
  return (await newcomers(files, SETS_ASSERTION, replacedAssertions)).map(({ file, line, text }) => ({
    code: 'test-mocked',
    file,
    line,
    message: `${file}:${line} replaces what the tests assert with, through ${quoted(text)}.`,
    mend: 'A cleanup may not weaken the tests that judge it. Take that out.',
  }));
}

/** Every check that the tests made must still be made, somewhere, on the real code. */
export const weakenedTests: Guard = async (proposal) => {
  const comparison = await compareTests(proposal.files);
  if (!comparison) return [];
  return firstFew([
    ...comparison.fates.flatMap((fate) => problemOf(fate, comparison) ?? []),
    ...markProblems(comparison),
    ...planProblems(comparison),
    ...leakProblems(comparison),
    ...(await stubProblems(proposal)),
    ...(await collectionProblems(comparison, proposal)),
    ...comparison.unread.map(({ path, removed, added }) => ({
      code: 'test-unread',
      file: path,
      line: added[0] ?? removed[0] ?? 1,
      message: `${path} changed, and is too long or too deeply nested to be read.`,
      mend: 'Leave it as it was, or let a person confirm that it checks as much as before.',
      needsPerson: true,
    })),
  ]);
};
