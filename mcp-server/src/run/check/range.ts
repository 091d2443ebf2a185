import { mergeBase } from '../../git/history.ts';
import { resolveCommit, treeOf } from '../../git/objects.ts';
import { RatchetError } from '../../system/errors.ts';
import type { Notify } from '../../system/stored.ts';
import { listed, oneLine } from '../../system/wording.ts';
import type { ValidationMemory } from '../../validation/memory.ts';
import { peoplesChanges } from '../../validation/validate-tree.ts';
import type { Project } from '../project.ts';

export interface RangeRequest {
  base?: string;
  /** Take uncommitted changes in, as well as the commits. */
  workingTree?: boolean;
}

export interface Range {
  base: string;
  head: string;
  /** The uncommitted changes that belong to it. */
  own: string[];
  /** Absent where it must be made from the working tree. */
  tree?: string;
}

async function forkPoint({ repo }: Project, name: string, head: string): Promise<string> {
  const commit = await resolveCommit(repo, name);
  const base = commit && (await mergeBase(repo, commit, head));
  if (base) return base;
  throw new RatchetError(
    'no-base',
    commit ? `${oneLine(name)} shares no history with HEAD here.` : `${oneLine(name)} is no commit here.`,
    'Name a branch or a commit. A shallow clone needs `git fetch --unshallow` first, or `fetch-depth: 0` in CI.',
  );
}

/** The commits since `base` branched off. Where there are none, the uncommitted changes. */
export async function rangeOf(
  project: Project,
  request: RangeRequest,
  memory: ValidationMemory,
  notify: Notify,
): Promise<Range> {
  const { head } = project.status;
  if (!head)
    throw new RatchetError('no-commits', 'This repository has no commits yet.', 'Make a first commit.');
  const base = request.base === undefined ? head : await forkPoint(project, request.base, head);
  const uncommitted = peoplesChanges(memory, project.status)
    .filter(({ nested }) => !nested)
    .map(({ path }) => path);
  if (request.workingTree || base === head) return { base, head, own: uncommitted };
  if (uncommitted.length > 0)
    notify(
      `Uncommitted changes are left out (${listed(uncommitted)}). --working-tree (workingTree) takes them in.`,
    );
  return { base, head, own: [], tree: await treeOf(project.repo, head) };
}
