// A sample is a repository and a home folder as a version of Ratchet left them, kept as text:
//
//   history.txt     every ref, from `git fast-export`
//   worktrees.txt   each linked worktree's path and branch
//   project/        uncommitted files, and Ratchet's part of the git directory under `dot-git/`
//   data/           XDG_DATA_HOME
//
// What depends on the machine is a placeholder in double braces, in names and in content.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SAMPLES = fileURLToPath(new URL('samples', import.meta.url));

/** Nothing reads these back, and only the build that wrote the scan's cache reads that. */
const UNREAD = /(\.log|brief\.md|report\.html|\/scan\/.*\.bin)$/;

// Spelled out again, so that a change to how folders are named fails the tests.
const hashOf = (path) => createHash('sha256').update(path).digest('hex').slice(0, 16);

function placeholders({ root, env }) {
  return Object.entries({
    '{{root}}': root,
    '{{data}}': env.XDG_DATA_HOME,
    '{{root-hash}}': hashOf(root),
    '{{taste-hash}}': hashOf(join(root, '.ratchet/taste.md')),
    '"{{host}}"': JSON.stringify(hostname()),
  });
}

export function filesIn(folder) {
  if (!existsSync(folder)) return [];
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => statSync(join(folder, path)).isFile());
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function git({ root, env }, args, input) {
  return execFileSync('git', args, { cwd: root, env, input, encoding: 'utf8', stdio: 'pipe' });
}

export function saveSample(name, project) {
  const { root, env } = project;
  const hide = (text) =>
    placeholders(project).reduce((all, [mark, real]) => all.replaceAll(real, mark), text);
  const save = (path, text) => write(join(SAMPLES, name, hide(path)), hide(text));
  const listed = git(project, ['worktree', 'list', '--porcelain']);
  const worktrees = [...listed.matchAll(/^worktree (.*)\n.*\nbranch refs\/heads\/(.*)/gm)].map(
    ([, path, branch]) => [relative(root, path), branch],
  );
  const uncommitted = worktrees.flatMap(([path]) =>
    git(project, ['-C', path, 'ls-files', '-z', '--modified', '--others', '--exclude-standard'])
      .split('\0')
      .flatMap((file) => (file ? join(path, file) : [])),
  );
  const stored = filesIn(root).filter((path) => /^\.git\/(worktrees\/[^/]+\/)?ratchet\//.test(path));
  const linked = worktrees.slice(1).map((each) => `${each.join('\t')}\n`);

  write(join(SAMPLES, name, 'history.txt'), git(project, ['fast-export', '--all']));
  if (linked.length > 0) save('worktrees.txt', linked.join(''));
  for (const path of [...uncommitted, ...stored].filter((each) => !UNREAD.test(each)))
    save(join('project', path.replace(/^\.git\//, 'dot-git/')), readFileSync(join(root, path), 'utf8'));
  for (const path of filesIn(env.XDG_DATA_HOME))
    save(join('data', path), readFileSync(join(env.XDG_DATA_HOME, path), 'utf8'));
}

/** Fills an empty repository. */
export function openSample(name, project) {
  const { root, env } = project;
  const fill = (text) =>
    placeholders(project).reduce((all, [mark, real]) => all.replaceAll(mark, real), text);
  const read = (path) => readFileSync(join(SAMPLES, name, path), 'utf8');
  git(project, ['fast-import', '--quiet'], read('history.txt'));
  git(project, ['reset', '--quiet', '--hard']);
  if (existsSync(join(SAMPLES, name, 'worktrees.txt'))) {
    write(join(root, '.git/info/exclude'), '/.ratchet/worktrees/\n');
    for (const line of read('worktrees.txt').trim().split('\n'))
      git(project, ['worktree', 'add', '--quiet', ...line.split('\t')]);
  }
  // One time for all, or an edit might seem to have been made after its run's process was last seen.
  const now = new Date();
  for (const [folder, place] of Object.entries({ project: root, data: env.XDG_DATA_HOME })) {
    for (const path of filesIn(join(SAMPLES, name, folder))) {
      const file = join(place, fill(path).replace(/^dot-git\//, '.git/'));
      write(file, fill(read(join(folder, path))));
      utimesSync(file, now, now);
    }
  }
}
