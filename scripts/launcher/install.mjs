import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, dirname } from 'node:path';

/** Explicit even where they are npm's defaults, since the user's configuration and environment apply too. */
const NPM_CI = [
  'ci',
  '--omit=dev',
  '--include=optional',
  '--ignore-scripts',
  '--prefer-offline',
  '--no-audit',
  '--no-fund',
  '--no-update-notifier',
  '--no-global',
  '--no-dry-run',
  '--loglevel=error',
  // By default npm waits over a minute before it admits that the network is down.
  '--fetch-retry-mintimeout=1000',
  '--fetch-retry-maxtimeout=5000',
];
const REPORTED_CHARACTERS = 2000;
/** npm indents the stack and the fields of an error, after a line that says it all. */
const STACK_LINES = /^npm (error|ERR!) ( {2,}(at |\w+: ).*|\})\n/gm;
const WINDOWS = process.platform === 'win32';

/**
 * Installs the runtime dependencies of the lockfile in `folder`.
 *
 * @param {string} folder
 * @param {AbortSignal} signal
 */
export async function install(folder, signal) {
  signal.throwIfAborted();
  const npm = spawn('npm', NPM_CI, {
    cwd: folder,
    // A desktop host may know where node is and still have no npm on its PATH.
    env: { ...process.env, PATH: [process.env.PATH, dirname(process.execPath)].join(delimiter) },
    stdio: ['ignore', 'ignore', 'pipe'],
    shell: WINDOWS,
    // In a group of its own, because a version manager's npm is a wrapper around the real one.
    detached: !WINDOWS,
  });
  let output = '';
  npm.stderr.setEncoding('utf8').on('data', (text) => {
    output += text;
  });
  const stop = () => killTree(npm.pid);
  signal.addEventListener('abort', stop);
  const [code] = await once(npm, 'close')
    .catch((error) => {
      throw new Error(`npm could not be started (${error.code}). It comes with Node.js: put it on the PATH.`);
    })
    .finally(() => signal.removeEventListener('abort', stop));
  if (code !== 0) {
    const reason = output.replace(STACK_LINES, '').trim().slice(0, REPORTED_CHARACTERS);
    throw new Error(`npm ci failed:\n${reason}\nIts first start needs a connection to the npm registry.`);
  }
}

/** @param {number | undefined} pid */
function killTree(pid) {
  if (pid === undefined) return;
  try {
    if (WINDOWS) spawn('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore' });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has just ended.
  }
}
