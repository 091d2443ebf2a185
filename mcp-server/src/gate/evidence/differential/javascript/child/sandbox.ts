import childProcess from 'node:child_process';
import dgram from 'node:dgram';
import dns from 'node:dns';
import fs from 'node:fs';
import net from 'node:net';
import { format } from 'node:util';
import workerThreads from 'node:worker_threads';

const READS_AT_ONCE =
  /^(access|close|exists|[fl]?stat|statfs|open|opendir|read|readdir|readFile|readlink|realpath)Sync$/;

export interface Watcher {
  /** The code tried something that is not allowed here. Must throw. */
  forbid(what: string, name: string, args: unknown[]): never;
  note(event: string): void;
}

function methodsOf(owner: object): string[] {
  return Object.entries(Object.getOwnPropertyDescriptors(owner))
    .filter(
      ([name, { value }]) => typeof value === 'function' && /^[a-z]/.test(name) && name !== 'constructor',
    )
    .map(([name]) => name);
}

/** The part of WebAssembly that is used here, for which the project has no types. */
interface Wasm {
  Module: new (bytes: unknown) => object;
  Instance: new (module: object, imports: unknown) => object;
}

/** WebAssembly that is compiled on another thread would be ready in another run. */
function compileAtOnce(): void {
  const wasm: Wasm | undefined = Reflect.get(globalThis, 'WebAssembly');
  if (!wasm) return;
  const { Module, Instance } = wasm;
  Object.assign(wasm, {
    compile: async (bytes: unknown): Promise<object> => new Module(bytes),
    instantiate: async (source: unknown, imports: unknown): Promise<object> => {
      if (source instanceof Module) return new Instance(source, imports);
      const module = new Module(source);
      return { module, instance: new Instance(module, imports) };
    },
  });
}

/** Node's permission model already denies files and processes. This adds the network, and tells who tried. */
export function confine({ forbid, note }: Watcher): void {
  const deny = (what: string, owner: object, names: string[] = methodsOf(owner)): void => {
    for (const name of names) {
      // Not an arrow, since some of these are constructed.
      function denied(...args: unknown[]): never {
        return forbid(what, name, args);
      }
      Object.defineProperty(owner, name, { value: denied, configurable: true, writable: true });
    }
  };
  const network = 'use the network';
  deny(network, net.Socket.prototype, ['connect']);
  deny(network, net.Server.prototype, ['listen', '_listen2']);
  deny(network, dgram.Socket.prototype, ['bind', 'connect', 'send', 'sendto']);
  deny(network, globalThis, ['fetch', 'WebSocket', 'EventSource']);
  for (const owner of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype])
    deny(network, owner);
  deny('start a process', childProcess);
  deny('start a process', childProcess.ChildProcess.prototype, ['spawn']);
  deny('start a thread', workerThreads, ['Worker']);
  deny('end a process', process, ['exit', 'reallyExit', 'abort', 'kill', '_kill']);
  deny('change folder', process, ['chdir']);
  // A read that ends later would land in another run.
  const files = 'write a file, or wait for one';
  deny(files, fs.promises);
  deny(
    files,
    fs,
    methodsOf(fs).filter((name) => !READS_AT_ONCE.test(name)),
  );
  const { openSync } = fs;
  fs.openSync = (path: fs.PathLike, flags: fs.OpenMode = 'r'): number =>
    flags === 'r' || flags === fs.constants.O_RDONLY
      ? openSync(path, flags)
      : forbid(files, 'openSync', [path, flags]);
  compileAtOnce();

  for (const name of ['log', 'info', 'debug', 'warn', 'error', 'trace', 'dir', 'table'] as const)
    console[name] = (...args): void =>
      note(`printed ${JSON.stringify(format(...args).replace(/\n\s+at .*/g, ''))} with ${name}`);
  for (const name of ['stdout', 'stderr'] as const)
    process[name].write = (text: unknown): boolean => {
      note(`wrote ${JSON.stringify(String(text))} to ${name}`);
      return true;
    };
  process.emitWarning = (warning: unknown): void => note(`warned ${JSON.stringify(String(warning))}`);
}
