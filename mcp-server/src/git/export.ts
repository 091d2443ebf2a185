import { appendFileSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { statOf } from '../system/files.ts';
import { git, nulJoined, nulSplit, tryGit } from './command.ts';
import { hooksFolder } from './hooks.ts';
import { openRepository, type Repository } from './repository.ts';
import { withIndexOf } from './trees.ts';

export interface ExportRequest {
  tree: string;
  head: string;
  branch?: string;
  folder: string;
  /** What a sparse checkout leaves out. */
  without: Set<string>;
}

/** Suites call git too, so the folder becomes a repository of its own that borrows our objects. */
async function borrowHistory(
  repo: Repository,
  { tree, head, branch = 'main', folder, without }: ExportRequest,
): Promise<void> {
  const copy = { root: folder };
  const format = repo.config.get('extensions.objectformat') ?? 'sha1';
  const args = ['init', '--quiet', '--template=', `--initial-branch=${branch}`, `--object-format=${format}`];
  // The tags are written as one file, which a reftable would not read.
  await git(copy, args, { variables: { GIT_DEFAULT_REF_FORMAT: 'files' } });
  writeFileSync(
    join(folder, '.git', 'objects', 'info', 'alternates'),
    `${join(repo.commonDir, 'objects')}\n`,
  );
  const shallow = join(repo.commonDir, 'shallow');
  if (statOf(shallow)) copyFileSync(shallow, join(folder, '.git', 'shallow'));
  const tags = await git(repo, ['for-each-ref', '--format=%(objectname) %(refname)', 'refs/tags']);
  if (tags !== '') writeFileSync(join(folder, '.git', 'packed-refs'), `${tags}\n`);
  await git(copy, ['update-ref', 'HEAD', head]);
  await git(copy, ['read-tree', tree]);
  if (without.size > 0)
    await tryGit(copy, ['update-index', '--skip-worktree', '-z', '--stdin'], {
      input: nulJoined([...without]),
    });
}

/** Writes a tree into an empty folder as a checkout would, through the repository's filters. */
export async function exportTree(repo: Repository, request: ExportRequest): Promise<void> {
  mkdirSync(request.folder, { recursive: true });
  await withIndexOf(repo, request.tree, async (index) => {
    const paths = nulSplit(await git(repo, ['ls-files', '-z'], { index })).filter(
      (path) => !request.without.has(path),
    );
    const input = nulJoined(paths);
    await git(repo, ['update-index', '--no-skip-worktree', '-z', '--stdin'], { index, input });
    await git(repo, ['checkout-index', `--prefix=${request.folder}/`, '-z', '--stdin'], { index, input });
  });
  await borrowHistory(repo, request);
}

/** Gives an exported tree the repository's settings and hooks. */
export async function lendHooks(repo: Repository, folder: string): Promise<Repository> {
  const copy = { root: folder };
  await git(copy, ['config', 'include.path', join(repo.commonDir, 'config')]);
  // Appended, so that these come after the included settings and overrule them.
  const overrides = `[core]\n\tbare = false\n\tsparseCheckout = false\n\thooksPath = ${JSON.stringify(await hooksFolder(repo))}\n`;
  appendFileSync(join(folder, '.git', 'config'), overrides);
  await tryGit(copy, ['update-index', '-q', '--refresh']);
  return openRepository(folder);
}
