import { join } from 'node:path';
import { fingerprint, statOf } from '../system/files.ts';
import { git } from './command.ts';
import type { Repository } from './repository.ts';

export interface RefMarks {
  /** What git is in the middle of. */
  underWay?: string;
  /** Changes when someone stashes. */
  stashMark: string;
}

const UNDER_WAY: Record<string, string> = {
  MERGE_HEAD: 'merge',
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
  BISECT_LOG: 'bisect',
};
const IN_REFTABLE: string[] = ['CHERRY_PICK_HEAD', 'REVERT_HEAD', 'refs/stash'];

/** The commits of the refs that are no files where git keeps its refs in a table. */
async function readReftable(repo: Repository): Promise<Map<string, string>> {
  const input = IN_REFTABLE.map((name) => `${name} ${name}\n`).join('');
  const lines = await git(repo, ['cat-file', '--batch-check=%(rest) %(objectname)'], { input });
  const found = [...lines.matchAll(/^(\S+) ([0-9a-f]+)$/gm)];
  return new Map(found.map(([, name = '', id = '']) => [name, id]));
}

/** Looks at files where it can, since that costs no process. */
export async function readRefMarks(repo: Repository): Promise<RefMarks> {
  const table =
    repo.config.get('extensions.refstorage') === 'reftable' ? await readReftable(repo) : undefined;
  const marker = Object.keys(UNDER_WAY).find((name) => table?.has(name) || statOf(join(repo.gitDir, name)));
  return {
    underWay: marker && UNDER_WAY[marker],
    stashMark: table?.get('refs/stash') ?? fingerprint(join(repo.commonDir, 'logs', 'refs', 'stash')),
  };
}
