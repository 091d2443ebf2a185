import { execaSync } from 'execa';
import { RatchetError } from '../../system/errors.ts';
import type { HostName } from './host.ts';
import { HOSTS } from './hosts.ts';

const WAIT_MS = 30_000;

/** Refuses a host that is missing or logged out, and spends no token on finding out. */
export function requireReady(name: HostName): void {
  const host = HOSTS[name];
  const { code, stdout, stderr } = execaSync(name, host.loginStatus, {
    reject: false,
    stdin: 'ignore',
    timeout: WAIT_MS,
    killSignal: 'SIGKILL',
  });
  if (code === 'ENOENT' || code === 'EACCES')
    throw new RatchetError('no-host', `${name} is not on your PATH.`, `Install it: ${host.install}`);
  if (host.isLoggedOut(`${stdout}\n${stderr}`))
    throw new RatchetError('logged-out', `${host.title} is not logged in.`, `Log in: ${host.login}`);
}
