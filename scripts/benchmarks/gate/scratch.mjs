// Copies of the subjects, and commands in them. The folder given as --subjects is only read.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { ORACLES } from './subjects.mjs';

/**
 * @typedef {{ ok: boolean, stdout: string, stderr: string, seconds: number }} Ran
 * @typedef {{ folder: string, run: (command: string, cpuSeconds?: number) => Promise<Ran>, restore: () => void }} Copy
 */

const DEPENDENCIES = ['/node_modules', '/target', '/Cargo.lock', '/.venv'];
const TIMEOUT_MS = 20 * 60_000;

/**
 * @param {string} subjects
 * @param {string} name
 * @param {string} scratch An empty folder.
 * @returns {Copy}
 */
export function copySubject(subjects, name, scratch) {
  const folder = join(scratch, name);
  execFileSync('cp', ['-a', `${join(subjects, name)}/.`, folder]);
  /** @type {(...args: string[]) => string} */
  const git = (...args) => execFileSync('git', args, { cwd: folder, encoding: 'utf8' }).trim();
  if (git('status', '--porcelain')) throw new Error(`${join(subjects, name)} has uncommitted changes.`);
  const base = git('rev-parse', 'HEAD');
  const env = { ORACLES, NO_COLOR: '1', XDG_DATA_HOME: join(scratch, 'data') };
  return {
    folder,
    // A limit on CPU time ends an endless loop soon, however busy the machine is.
    async run(command, cpuSeconds) {
      const script = cpuSeconds ? `ulimit -c 0 -t ${cpuSeconds}\n${command}` : command;
      const options = { cwd: folder, env, reject: false, timeout: TIMEOUT_MS };
      const { failed, stdout, stderr, durationMs } = await execa('bash', ['-c', script], {
        ...options,
        input: '',
      });
      return { ok: !failed, stdout, stderr, seconds: durationMs / 1000 };
    },
    // What the engine remembers goes too, so that no edit's verdict or cost depends on an earlier one.
    restore() {
      git('reset', '--quiet', '--hard', base);
      git('clean', '-qfdx', ...DEPENDENCIES.flatMap((path) => ['-e', path]));
      rmSync(join(folder, '.git', 'ratchet'), { recursive: true, force: true });
      for (const ref of git('for-each-ref', '--format=%(refname)', 'refs/ratchet').split('\n')) {
        if (ref) git('update-ref', '-d', ref);
      }
    },
  };
}

/** @type {(ran: Ran) => string} */
export const lastWords = ({ stdout, stderr }) =>
  `${stdout}\n${stderr}`.replace(/\s+/g, ' ').trim().slice(-300);
