import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { MATH, makeProject, type Project, TOKEN } from '../support/project.ts';
import { connect } from '../support/server.ts';

/** A conversation's run, still open, with a commit for each of `paths`. */
export async function tidied(
  project = makeProject(),
  { worktree = false, paths = [TOKEN, MATH], client = undefined } = {},
) {
  const server = await connect(project, { client });
  const started = await server.start({ paths, worktree, review: 'never' });
  const workplace = project.at(started.worktree ?? project.root);
  for (const path of paths) {
    await server.call('run_next');
    workplace.append(path, '// tidy');
    await server.submit({ files: [path] });
  }
  return {
    project,
    server,
    workplace,
    run: started.run,
    branch: started.branch,
    finish: (choice: string, args = {}) => server.call('run_finish', { choice, ...args }),
    refusal: (choice: string, args = {}) => server.refusal('run_finish', { choice, ...args }),
  };
}

export function onFeature(project = makeProject()) {
  project.git('switch', '-qc', 'feature');
  return project;
}

export const refsOf = (project: Project) => project.git('for-each-ref');

export function shell(project: Project, line: string, env = {}) {
  const options = {
    cwd: project.root,
    env: { ...project.env, ...env },
    encoding: 'utf8',
    stdio: 'pipe',
  } as const;
  return execFileSync('bash', ['-eo', 'pipefail', '-c', line], options);
}

/** Leaves a PATH with no real `gh`, and a git that can reach nothing but files. */
export function offline(project: Project) {
  const bin = join(project.outside, 'bin');
  mkdirSync(bin);
  const found = shell(project, 'type -P git sh bash grep cat ps npm || true').trim().split('\n');
  for (const program of [...found, process.execPath])
    symlinkSync(program, join(bin, program.split('/').at(-1)));
  Object.assign(project.env, { PATH: bin, GIT_ALLOW_PROTOCOL: 'file' });
  return project;
}

/** A bare repository that `url` is rewritten to, with `main` pushed. */
export function addRemote(project: Project, url: string, name = 'origin') {
  const bare = join(project.outside, `${name}.git`);
  project.git('init', '-q', '--bare', '-b', 'main', bare);
  project.git('config', `url.${bare}.insteadOf`, url);
  project.git('remote', 'add', name, url);
  project.git('push', '-qu', name, 'main');
  return project.at(bare);
}

/** A stand-in that notes its arguments, one a line, and then runs `script`. */
export function standInGh(project: Project, script: string) {
  project.writeOutside('bin/gh', `#!/bin/sh\nprintf '%s\\n' "$@" > "$OUTSIDE/gh-arguments"\n${script}\n`);
}
