// Runs the static guards on real refactoring commits. Nothing of those projects is built or run.
// Usage: node scripts/benchmarks/guards.mjs --clones DIR [--list tuning|held-out] [--only PATTERN]
//          [--guards a,b] [--messages]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cloneOf, git, listPath } from './guards/clones.mjs';

/** @typedef {{ code: string, message: string, needsPerson?: boolean }} Problem */
/** @typedef {{ verdict: string, problems: Problem[] }} Checked */

const LAUNCHER = fileURLToPath(new URL('../ratchet.mjs', import.meta.url));
const MOST_REJECTED = 0.1;

const { values: flags } = parseArgs({
  options: {
    clones: { type: 'string', default: '.' },
    list: { type: 'string', default: 'tuning' },
    only: { type: 'string', default: '' },
    guards: { type: 'string' },
    messages: { type: 'boolean' },
  },
});
const scratch = mkdtempSync(join(tmpdir(), 'ratchet-guards-'));

/**
 * @param {string} repository
 * @param {string} commit
 * @returns {Checked}
 */
function check(repository, commit) {
  const cwd = join(scratch, repository);
  if (!existsSync(cwd)) {
    git(scratch, 'clone', '--quiet', '--shared', '--no-checkout', cloneOf(flags.clones, repository), cwd);
    // A mirror may lack large media files, which no guard reads.
    git(cwd, 'sparse-checkout', 'set', '--no-cone', '/*', '!*.gif', '!*.mp4', '!*.png');
  }
  git(cwd, 'checkout', '--quiet', '--force', '--detach', commit);
  const chosen = flags.guards ? ['--guards', flags.guards] : [];
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [LAUNCHER, 'check', '--base', `${commit}^`, '--no-validate', '--json', ...chosen],
    { cwd, encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, XDG_DATA_HOME: scratch } },
  );
  const checked = JSON.parse(stdout || '{}');
  return checked.verdict
    ? checked
    : { verdict: 'failed', problems: [{ code: 'error', message: stdout + stderr }] };
}

/** @param {Checked} checked */
function codesOf({ problems }) {
  return [...new Set(problems.map(({ code, needsPerson }) => (needsPerson ? `(${code})` : code)))];
}

/** @param {string[]} words */
function tally(words) {
  const counts = [...new Set(words)]
    .sort()
    .map((word) => `${words.filter((w) => w === word).length} ${word}`);
  return counts.join(', ') || 'none';
}

try {
  const results = readFileSync(listPath(flags.list), 'utf8')
    .split('\n')
    .filter((line) => line && new RegExp(flags.only).test(line))
    .map((line) => {
      const [repository = '', commit = ''] = line.split(' ');
      const checked = check(repository, commit);
      console.log(
        [checked.verdict.padEnd(8), repository, commit.slice(0, 10), ...codesOf(checked)].join(' '),
      );
      if (flags.messages || checked.verdict === 'failed')
        for (const { code, message } of checked.problems) console.log(`    ${code}: ${message}`);
      return checked;
    });
  console.log(`Of ${results.length} commits: ${tally(results.map(({ verdict }) => verdict))}.`);
  console.log(`Commits by code, in brackets where it only holds: ${tally(results.flatMap(codesOf))}.`);
  const stopped = results.filter(({ verdict }) => verdict === 'rejected' || verdict === 'failed');
  process.exitCode = stopped.length < results.length * MOST_REJECTED ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
