import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';
import { REPOSITORY, SHARED_CACHE } from '../launcher/plugin-copy.ts';

export const LAUNCHER = join(REPOSITORY, 'scripts/ratchet.mjs');

export const TOKEN = 'src/auth/token.js';
export const SESSION = 'src/auth/session.js';
export const MATH = 'src/math.js';

/** The checks fail on the word BROKEN anywhere in `src`, and note each folder that they run in. */
export const FILES = {
  [TOKEN]:
    "exports.verify = function (token) {\n  if (token) {\n    return token.startsWith('ok');\n  }\n  return false;\n};\n",
  [SESSION]: 'exports.open = (user) => ({ user });\n',
  [MATH]: 'exports.add = (a, b) => a + b;\n',
  'check.sh':
    'pwd >> "$OUTSIDE/runs"\n[ -f "$OUTSIDE/also.sh" ] && . "$OUTSIDE/also.sh"\n! grep -rn BROKEN src\n',
  'NOTES.md': 'notes\n',
  '.gitignore': 'node_modules/\n*.local.js\nbuild/\n',
};
export const CHECK = 'sh check.sh';

/** A real repository in a path with a space, with a home and settings of its own. */
export class Project {
  env: Record<string, string>;

  constructor(
    public root: string,
    public outside: string,
  ) {
    this.env = {
      PATH: process.env.PATH,
      HOME: join(outside, 'home'),
      XDG_CACHE_HOME: SHARED_CACHE,
      XDG_DATA_HOME: join(outside, 'data'),
      GIT_CONFIG_NOSYSTEM: '1',
      OUTSIDE: outside,
      ...(process.env.RATCHET_DEBUG && { RATCHET_DEBUG: '1' }),
    };
  }

  /** Another checkout that shares this one's home. */
  at(root: string) {
    return new Project(root, this.outside);
  }

  path(file: string) {
    return join(this.root, file);
  }

  git(...args: string[]) {
    return execFileSync('git', args, {
      cwd: this.root,
      env: this.env,
      encoding: 'utf8',
      stdio: 'pipe',
    }).trimEnd();
  }

  write(file: string, content: string | Buffer, mode?: number) {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), content);
    if (mode) chmodSync(this.path(file), mode);
  }

  writeOutside(file: string, content: string | Buffer) {
    writeFileSync(join(this.outside, file), content, { mode: 0o755 });
    return join(this.outside, file);
  }

  readOutside(file: string) {
    return existsSync(join(this.outside, file)) ? readFileSync(join(this.outside, file), 'utf8') : '';
  }

  append(file: string, line: string) {
    this.write(file, `${this.has(file) ? this.read(file) : ''}${line}\n`);
  }

  read(file: string) {
    return readFileSync(this.path(file), 'utf8');
  }

  has(file: string) {
    return existsSync(this.path(file));
  }

  commit(message: string, files: Record<string, string | Buffer> = {}) {
    for (const [file, content] of Object.entries(files)) this.write(file, content);
    const paths = Object.keys(files);
    this.git('--literal-pathspecs', 'add', ...(paths.length > 0 ? ['-f', '--', ...paths] : ['-A']));
    this.git('commit', '-qm', message);
    return this.head();
  }

  hook(name: string, script: string) {
    this.write(`.git/hooks/${name}`, `#!/bin/sh\n${script}\n`, 0o755);
  }

  /** Shell lines that the checks run first, which no commit holds. */
  checksAlso(script: string) {
    this.writeOutside('also.sh', script);
  }

  head() {
    return this.git('rev-parse', 'HEAD');
  }

  subjects() {
    return this.git('log', '--format=%s').split('\n');
  }

  filesOf(commit = 'HEAD') {
    return this.git('diff-tree', '-r', '-z', '--name-only', '--no-commit-id', '--no-renames', commit)
      .split('\0')
      .filter(Boolean);
  }

  dirty() {
    return this.git('status', '--porcelain', '-z', '-uall', '--no-renames').split('\0').filter(Boolean);
  }

  /** The folder of each run of the checks so far. */
  validations() {
    return this.readOutside('runs').split('\n').filter(Boolean);
  }

  ratchet(...args: string[]) {
    const child = execa(process.execPath, [LAUNCHER, ...args], {
      cwd: this.root,
      env: this.env,
      extendEnv: false,
      reject: false,
      all: true,
      stdin: 'ignore',
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    return child;
  }

  /** `ratchet run` with a shell line as the agent. These checks run no code, so they can give no evidence. */
  run(agent: string, ...args: string[]) {
    return this.ratchet(
      'run',
      '--with',
      'command',
      '--agent-command',
      agent,
      '--validation-command',
      CHECK,
      '--evidence',
      'off',
      ...args,
    );
  }

  async runJson(agent: string, ...args: string[]) {
    const { stdout, stderr, exitCode } = await this.run(agent, '--json', ...args);
    return { ...JSON.parse(stdout), exitCode, stderr };
  }
}

export function emptyProject() {
  const outside = realpathSync(mkdtempSync(join(tmpdir(), 'ratchet-')));
  onTestFinished(() => rmSync(outside, { recursive: true, force: true, maxRetries: 5 }));
  const project = new Project(join(outside, 'my project'), outside);
  for (const folder of [project.root, project.env.HOME]) mkdirSync(folder);
  writeFileSync(join(project.env.HOME, '.gitconfig'), '[user]\nname = Test\nemail = test@example.invalid\n');
  project.git('init', '-qb', 'main');
  return project;
}

export function makeProject(files: Record<string, string | Buffer> = {}) {
  const project = emptyProject();
  project.commit('Import', { ...FILES, ...files });
  return project;
}

/** Shell agents. */
export const answer = (value: object) => `printf '%s\\n' '${JSON.stringify(value)}'`;
export const TIDIES = `echo '// tidy' >> "$RATCHET_FILES"; ${answer({ summary: 'tidy up', why: 'It was untidy.' })}`;
export const BREAKS = `echo BROKEN >> "$RATCHET_FILES"; ${answer({ summary: 'break it', why: 'A slip.' })}`;
export const HAS_NOTHING = answer({ outcome: 'nothing-to-do', why: 'It is clean.' });
export const TIDIES_ONCE = `if grep -q tidy "$RATCHET_FILES"; then ${HAS_NOTHING}; else ${TIDIES}; fi`;
