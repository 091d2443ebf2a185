import { countBeyond, isBranchName, tipOf } from '../../git/branches.ts';
import { resolveCommit } from '../../git/objects.ts';
import { branchSetting, defaultBranchOf, listRemotes } from '../../git/remotes.ts';
import type { Repository } from '../../git/repository.ts';
import { RatchetError } from '../../system/errors.ts';
import { oneLine } from '../../system/wording.ts';
import type { Run } from '../run.ts';

const USUAL_NAMES: string[] = ['main', 'master', 'trunk', 'develop'];

export interface Base {
  name: string;
  /** Of the local branch, or else of a remote's. */
  tip: string;
  isLocal: boolean;
}

async function baseNamed(repo: Repository, name: string, remotes: string[]): Promise<Base | undefined> {
  const local = await tipOf(repo, name);
  if (local) return { name, tip: local, isLocal: true };
  for (const remote of remotes) {
    const tip = await resolveCommit(repo, `refs/remotes/${remote}/${name}`);
    if (tip) return { name, tip, isLocal: false };
  }
  return undefined;
}

async function requireBase(repo: Repository, name: string, remotes: string[]): Promise<Base> {
  const base = (await isBranchName(repo, name)) ? await baseNamed(repo, name, remotes) : undefined;
  if (base) return base;
  throw new RatchetError(
    'no-base',
    `No branch is called "${oneLine(name)}".`,
    'Name the base as `git branch` lists it, such as main.',
  );
}

/** Of the long-lived branches, the one that `branch` left last. `undefined` if it is one itself. */
async function nearestBase(repo: Repository, branch: string, remotes: string[]): Promise<Base | undefined> {
  const defaults = await Promise.all(remotes.map((remote) => defaultBranchOf(repo, remote)));
  const names = new Set([...defaults, repo.config.get('init.defaultbranch'), ...USUAL_NAMES]);
  if (names.has(branch)) return undefined;
  const tip = await tipOf(repo, branch);
  let nearest: { base: Base; distance: number } | undefined;
  for (const name of names) {
    const base = name ? await baseNamed(repo, name, remotes) : undefined;
    if (!base) continue;
    const distance = tip ? await countBeyond(repo, tip, [base.tip]) : 0;
    if (!nearest || distance < nearest.distance) nearest = { base, distance };
  }
  return nearest?.base;
}

/** Where the run's branch would be merged. `undefined` when that branch is the base itself. */
export async function findBase({ repo, charter }: Run, named?: string): Promise<Base | undefined> {
  const { branch, worktree } = charter;
  const remotes = await listRemotes(repo);
  const recorded = worktree?.baseBranch ?? branchSetting(repo, branch, 'gh-merge-base');
  const base =
    named === undefined
      ? ((recorded ? await baseNamed(repo, recorded, remotes) : undefined) ??
        (await nearestBase(repo, branch, remotes)))
      : await requireBase(repo, named, remotes);
  return base?.name === branch ? undefined : base;
}
