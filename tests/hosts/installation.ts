import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa, execaSync } from 'execa';
import { onTestFinished } from 'vitest';
import {
  copyPlugin,
  lendDependencies,
  makeScratch,
  removeScratch,
  SHARED_CACHE,
} from '../launcher/plugin-copy.ts';
import { LAUNCHER } from '../support/project.ts';
import { Agent, HostEnded } from './agent.ts';
import type { Host } from './host.ts';
import { type Refusal, type StreamEvent, startModel } from './scripted-model.ts';

const LOOPBACK_ONLY = fileURLToPath(new URL('loopback-only.mjs', import.meta.url));
const HAS_NAMESPACES = !execaSync('unshare', ['-rn', 'ip', 'link', 'set', 'lo', 'up'], { reject: false })
  .failed;

/** The model's reply to one request. A function is called instead, and the request is never answered. */
export type Reply = StreamEvent[] | Refusal | (() => void);

export interface Played {
  exitCode?: number;
  stdout: string;
  stderr: string;
  requests: { at: number; body: Record<string, unknown> }[];
}

export interface Installation {
  scratch: string;
  clone: string;
  /** Runs the host program to its end, and resolves to its output. */
  run(args: string[]): Promise<string>;
  git(cwd: string, ...args: string[]): Promise<string>;
  converse(project: string, prompt: string, options: { hooks: boolean }): Promise<Agent>;
  /** Runs the `ratchet` command with the host on its PATH. The last reply is repeated. */
  ratchet(project: string, args: string[], replies: Reply[], env?: object): Promise<Played>;
  remove(): void;
}

/** Sets the host up in a throwaway home. It gets nothing of the user's but the PATH. */
export async function installHost(host: Host): Promise<Installation> {
  const scratch = makeScratch();
  const home = join(scratch, 'home');
  const clone = join(scratch, 'a clone');
  const socket = join(scratch, 'model');
  const model = await startModel(socket, host.answerAside);
  const modelUrl = `http://127.0.0.1:${model.port}`;

  const bin = join(scratch, 'bin');
  for (const folder of [home, bin]) mkdirSync(folder);
  writeFileSync(join(bin, host.command), `#!/bin/sh\nexec node '${host.program}' "$@"\n`, { mode: 0o755 });
  writeFileSync(join(home, '.gitconfig'), '[user]\nname = Test\nemail = test@example.com\n');
  // Not the default place, so the server starts only if the host passes the variable on.
  const cache = join(scratch, 'cache');
  const env = {
    PATH: bin + delimiter + process.env.PATH,
    HOME: home,
    XDG_CACHE_HOME: cache,
    GIT_CONFIG_NOSYSTEM: '1',
    npm_config_offline: 'true',
    // The model refuses to be a proxy, which keeps traffic in where there are no namespaces.
    HTTP_PROXY: modelUrl,
    HTTPS_PROXY: modelUrl,
    NO_PROXY: '127.0.0.1',
    ...host.configure(home, modelUrl),
  };

  const start = (cwd: string, args: string[], program = host.program, changes = {}) => {
    const options = {
      cwd,
      env: { ...env, ...changes },
      extendEnv: false,
      stdin: 'ignore',
      all: true,
      reject: false,
    } as const;
    const isolation = ['-rn', process.execPath, LOOPBACK_ONLY, String(model.port), socket, process.execPath];
    return HAS_NAMESPACES
      ? execa('unshare', [...isolation, program, ...args], options)
      : execa(process.execPath, [program, ...args], options);
  };

  return {
    scratch,
    clone,
    async run(args) {
      const { failed, exitCode, all } = await start(home, args);
      if (failed) throw new HostEnded(exitCode, all);
      return all;
    },
    git: async (cwd, ...args) => (await execa('git', args, { cwd, env, extendEnv: false })).stdout,
    async converse(project, prompt, options) {
      const program = start(project, host.headless(prompt, options));
      onTestFinished(async () => {
        program.kill();
        await program;
      });
      const ended = program.then(({ exitCode, all }) => Promise.reject(new HostEnded(exitCode, all)));
      const nextTurn = () => Promise.race([model.nextTurn(), ended]);
      return new Agent(host, await nextTurn(), nextTurn);
    },
    async ratchet(project, args, replies, changes) {
      const program = start(project, args, LAUNCHER, { XDG_CACHE_HOME: SHARED_CACHE, ...changes });
      onTestFinished(() => void program.kill());
      const requests: Played['requests'] = [];
      for (;;) {
        const turn = await Promise.race([model.nextTurn(), program]);
        if (!('request' in turn))
          return { exitCode: turn.exitCode, stdout: turn.stdout, stderr: turn.stderr, requests };
        const reply = replies[Math.min(requests.length, replies.length - 1)];
        requests.push({ at: Date.now(), body: turn.request as Record<string, unknown> });
        if (typeof reply === 'function') reply();
        else turn.reply(reply);
      }
    },
    remove() {
      model.close();
      removeScratch(scratch);
    },
  };
}

/** Installs the plugin there too, from a clone. */
export async function installPlugin(host: Host): Promise<Installation> {
  const installation = await installHost(host);
  const { scratch, clone } = installation;
  lendDependencies(join(scratch, 'cache'));
  const origin = join(scratch, 'origin');
  copyPlugin(origin);
  await commitAll(installation, origin);
  await installation.git(scratch, 'clone', origin, clone);
  for (const command of host.installCommands(clone)) await installation.run(command);
  return installation;
}

/** Makes `folder` a repository with one commit. */
export async function commitAll({ git }: Installation, folder: string): Promise<void> {
  await git(folder, 'init', '--initial-branch=main');
  await git(folder, 'add', '--all');
  await git(folder, 'commit', '--message=Begin');
}
