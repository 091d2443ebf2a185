// The two loops. Both make the same edit with the same command.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EDIT, pathOf } from './project.mjs';

const LAUNCHER = fileURLToPath(new URL('../../ratchet.mjs', import.meta.url));
const AGENT = `${EDIT}; echo '{"summary": "add in place", "why": "The total was named twice."}'`;
const BARE_LOOP = `for file; do
  git status --porcelain
  RATCHET_FILES=$file sh -c "$AGENT"
  sh -c true
  git add "$file"
  git commit -qm 'Add in place'
done`;

/** @typedef {{ cwd: string, env: NodeJS.ProcessEnv }} Place */

/** @type {(place: Place, ...args: string[]) => string} */
export const ratchet = (place, ...args) =>
  execFileSync(process.execPath, [LAUNCHER, ...args], {
    ...place,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  });

/**
 * @template T
 * @param {Place} place
 * @param {number} commits
 * @param {() => T} loop
 * @returns {{ ms: number, result: T }} Milliseconds a commit.
 */
function timed(place, commits, loop) {
  const start = performance.now();
  const result = loop();
  const ms = (performance.now() - start) / commits;
  const made = Number(execFileSync('git', ['rev-list', '--count', 'made..'], place));
  if (made !== commits) throw new Error(`The loop made ${made} commits, not ${commits}.\n${result}`);
  return { ms, result };
}

/** @type {(place: Place, commits: number) => number} */
export function timeBareLoop(place, commits) {
  const files = Array.from({ length: commits }, (_, number) => pathOf(number));
  const options = { ...place, env: { ...place.env, AGENT } };
  return timed(place, commits, () => execFileSync('sh', ['-ec', BARE_LOOP, 'sh', ...files], options)).ms;
}

/**
 * @param {Place} place
 * @param {number} commits
 * @returns {{ ms: number, gaps: number[], briefs: number[] }} With the time between commits, and each brief's bytes.
 */
export function timeRatchet(place, commits) {
  const flags = ['--with', 'command', '--agent-command', AGENT, '--validation-command', 'true'];
  const limits = ['--evidence', 'off', '--review', 'never', '--max-refactors', String(commits)];
  const { ms, result } = timed(place, commits, () =>
    ratchet(place, 'run', 'src', ...flags, ...limits, '--json'),
  );
  const { logs } = JSON.parse(result);
  const ends = readFileSync(join(logs, 'events.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === 'visit-ended')
    .map(({ at }) => Date.parse(at));
  const attempts = join(logs, 'attempts');
  return {
    ms,
    gaps: ends.slice(1).map((end, index) => end - (ends[index] ?? end)),
    briefs: readdirSync(attempts).map((number) => statSync(join(attempts, number, 'brief.md')).size),
  };
}
