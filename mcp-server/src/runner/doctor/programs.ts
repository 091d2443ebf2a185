import { execa } from 'execa';
import packageJson from '../../../../package.json';
import type { Settings } from '../../settings/schema.ts';
import { clip, oneLine } from '../../system/wording.ts';
import { HOST_NAMES, type HostName } from '../hosts/host.ts';
import { HOSTS } from '../hosts/hosts.ts';
import { requireReady } from '../hosts/readiness.ts';
import { error, type Finding, failure, ok } from './check.ts';

const OLDEST_NODE: string = packageJson.engines.node.replace('>=', '');
const OLDEST_GIT = '2.32';
const WAIT_MS = 30_000;

const NO_HOST: Finding = {
  status: 'note',
  message: 'With no host, a run only removes dead code.',
  mend: 'To use another agent, pass --agent-command.',
};

type Asked = { version: string } | { problem: string };

async function askVersion(program: string): Promise<Asked> {
  const { code, failed, stdout, stderr, shortMessage } = await execa(program, ['--version'], {
    reject: false,
    stdin: 'ignore',
    timeout: WAIT_MS,
    killSignal: 'SIGKILL',
  });
  if (code === 'ENOENT' || code === 'EACCES') return { problem: `${program} is not on your PATH.` };
  const version = failed ? undefined : /\d+(\.\d+)+/.exec(stdout)?.[0];
  if (version) return { version };
  const said = clip(oneLine(stderr || stdout || shortMessage || 'nothing'), 300);
  return { problem: `\`${program} --version\` gave no version, but: ${said}` };
}

function atLeast(name: string, version: string, oldest: string): Finding {
  return version.localeCompare(oldest, 'en', { numeric: true }) >= 0
    ? ok(`${name} ${version}`)
    : error(`${name} ${version} is too old.`, `Install ${name} ${oldest} or later.`);
}

export function checkNode(): Finding[] {
  return [atLeast('Node', process.versions.node, OLDEST_NODE)];
}

export async function checkGit(): Promise<Finding[]> {
  const asked = await askVersion('git');
  return [
    'version' in asked
      ? atLeast('git', asked.version, OLDEST_GIT)
      : error(asked.problem, `Install git ${OLDEST_GIT} or later, and put it on your PATH.`),
  ];
}

async function checkHost(name: HostName, isChosen: boolean): Promise<Finding> {
  const { title, install } = HOSTS[name];
  const status = isChosen ? 'error' : 'note';
  const asked = await askVersion(name);
  if ('problem' in asked) {
    const need = isChosen ? 'Your settings choose it, so install it' : `For --with ${name}, install it`;
    return { status, message: asked.problem, mend: `${need}: ${install}` };
  }
  try {
    requireReady(name);
    return ok(`${title} ${asked.version}`);
  } catch (thrown) {
    return failure(thrown, status);
  }
}

/** A run needs no host, unless the settings choose one. */
export async function checkHosts(chosen: Settings['with']): Promise<Finding[]> {
  const findings = await Promise.all(HOST_NAMES.map((name) => checkHost(name, name === chosen)));
  return chosen || findings.some(({ status }) => status === 'ok') ? findings : [...findings, NO_HOST];
}
