// Each hook as a host calls it, in a repository with no run open.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pathOf } from './project.mjs';

const HOOKS = fileURLToPath(new URL('../../../hooks', import.meta.url));
const CALLS = 21;

/**
 * @param {import('./commits.mjs').Place} place
 * @returns {Map<string, number[]>} The milliseconds of each call, by hook. They take turns with a Node that does nothing.
 */
export function timeHooks(place) {
  const names = readFileSync(join(HOOKS, 'hooks.json'), 'utf8').match(/[\w-]+\.mjs/g) ?? [];
  const input = JSON.stringify({
    session_id: 'benchmark',
    cwd: place.cwd,
    tool_input: { command: 'git commit -m tidy', file_path: join(place.cwd, pathOf(0)) },
  });
  /** @type {Map<string, number[]>} */
  const times = new Map([...names, 'Node alone'].map((name) => [name, []]));
  for (let call = 0; call < CALLS; call++) {
    for (const [name, taken] of times) {
      const args = name.endsWith('.mjs') ? [join(HOOKS, name)] : ['-e', '0'];
      const start = performance.now();
      execFileSync(process.execPath, args, { ...place, input });
      taken.push(performance.now() - start);
    }
  }
  return times;
}
