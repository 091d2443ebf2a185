import { couldSwayValidation } from '../../analysis/file-kinds.ts';
import { listed } from '../../system/wording.ts';
import { globMatcher } from '../../targets/unwanted.ts';
import type { Problem } from '../problem.ts';
import { isTestFile } from '../product-code.ts';
import type { ChangedFile, Proposal } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { firstChangedLine } from './line-changes.ts';
import { isLockfile } from './protected/lockfiles.ts';
import { type Tie, tiesOf } from './reach/ties.ts';
import { isTestData } from './suite/comparing/comparison.ts';
import { firstFew } from './suite/report.ts';

/** Documents and new tests are always welcome. Lockfiles and test data have guards of their own. */
function isWelcome(file: ChangedFile): boolean {
  const { path, oldBytes } = file;
  return (
    !couldSwayValidation(path) || isLockfile(path) || isTestData(path) || (isTestFile(file) && !oldBytes)
  );
}

/** Moves each stray that is tied to a near file, or to one that so becomes near. */
function draw(strays: Set<ChangedFile>, near: string[], isTied: Tie): void {
  for (const path of near)
    for (const file of strays) if (isTied(file, path) && strays.delete(file)) near.push(file.path);
}

function problemOf(file: ChangedFile, { target, plan }: Proposal): Problem {
  const why = plan
    ? 'is not among the files of the plan'
    : `neither uses ${listed(target, 3)}, nor is used by it or by what changed with it`;
  return {
    code: 'out-of-reach',
    file: file.path,
    line: firstChangedLine(file),
    message: `${file.path} changed, but ${why}.`,
    mend: `${file.oldBytes ? 'Restore' : 'Remove'} it, and leave that to ${plan ? 'a phase that names it' : 'a cleanup of its own'}.`,
  };
}

/** A change stays with its target and what is tied to it, or with the files of its plan and their tests. */
export const reach: Guard = async (proposal) => {
  const { files, target, plan } = proposal;
  if (!plan && target.length === 0) return [];
  const planned = plan?.files ?? [];
  const matches = globMatcher(planned.flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]));
  const isTarget = (path: string): boolean => target.some((each) => `${path}/`.startsWith(`${each}/`));
  const isNamed = (path: string): boolean => isTarget(path) || planned.includes(path) || matches(path);
  const strays = new Set(files.filter((file) => !isNamed(file.path) && !isWelcome(file)));
  const near = [...new Set([...target, ...files.map(({ path }) => path).filter(isNamed)])];
  const mayBeTied = (file: ChangedFile): boolean => !plan || isTestFile(file);
  const ties: Tie[] = [];
  for (const load of tiesOf(proposal)) {
    if (![...strays].some(mayBeTied)) break;
    ties.push(await load());
    draw(strays, near, (file, path) => mayBeTied(file) && ties.some((isTied) => isTied(file, path)));
  }
  return firstFew([...strays].map((file) => problemOf(file, proposal)));
};
