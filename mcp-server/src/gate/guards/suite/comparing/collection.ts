import { posix } from 'node:path';
import type { Problem } from '../../../problem.ts';
import type { Proposal } from '../../../proposal.ts';
import { dialectOf } from '../dialects/dialects.ts';
import type { Comparison } from './comparison.ts';
import { problemIn } from './findings.ts';

const PASSED_OVER: RegExp =
  /(^|\/)(\.[^/]+|_[^_/][^/]*|node_modules|build|dist|venv|vendor|skip(ped)?|disabled|ignored?|quarantined?)\//;

/** The part of a name that a runner's pattern would match. */
function ending(path: string): string {
  return /([._-](test|spec))?\.\w+$/.exec(path)?.[0] ?? '';
}

function isCollected(
  from: string,
  to: string,
  before: string[],
  after: Set<string>,
): 'yes' | 'no' | 'unsure' {
  const { testFile } = dialectOf(from) ?? { testFile: /$^/ };
  const folder = posix.dirname(to);
  if (PASSED_OVER.test(to) && !PASSED_OVER.test(from)) return 'no';
  if (testFile.test(from) && !testFile.test(to) && !to.includes('__tests__/')) return 'no';
  if (/\.(go|rs|java)$/.test(to)) return 'yes';
  const isPeer = (path: string): boolean =>
    ending(path) === ending(to) && testFile.test(path) === testFile.test(to);
  if (before.some((path) => posix.dirname(path) === folder && isPeer(path))) return 'yes';
  const sameTop = from.split('/')[0] === to.split('/')[0];
  if (testFile.test(to) && ending(from) === ending(to) && sameTop) return 'yes';
  // Where no test stays behind, the suite would not pass unless the runner had followed.
  return before.some(
    (path) => after.has(path) && ending(path) === ending(from) && posix.dirname(path) === posix.dirname(from),
  )
    ? 'unsure'
    : 'yes';
}

/** Tests that moved to a file where the runner may not look. */
export async function collectionProblems({ fates }: Comparison, proposal: Proposal): Promise<Problem[]> {
  const moves = new Map(
    fates.flatMap(({ old: { owner }, now }) =>
      now && owner.kind === 'test' && owner.source.path !== now.owner.source.path
        ? [[now.owner.source.path, { from: owner.source.path, owner: now.owner }] as const]
        : [],
    ),
  );
  if (moves.size === 0) return [];
  const [before, after] = [[...(await proposal.before.files())], await proposal.after.files()];
  return [...moves].flatMap(([to, { from, owner }]) => {
    const collected = isCollected(from, to, before, after);
    const says = `has tests from ${from}, and the runner ${collected === 'no' ? 'does' : 'may'} not look there`;
    return collected === 'yes'
      ? []
      : [problemIn(owner, owner.line, 'test-not-collected', says, collected === 'unsure')];
  });
}
