import { utimesSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import * as z from 'zod';
import { errorCode } from './errors.ts';
import { startOf } from './files.ts';

export const processIdentitySchema = z.object({
  pid: z.number().int().positive(),
  host: z.string(),
  /** Tells the process from a later one that got its id. Known on Linux only. */
  startTicks: z.number().optional(),
});
export type ProcessIdentity = z.infer<typeof processIdentitySchema>;

const STAT_BYTES = 1024;
const HEARTBEAT_MS = 2000;
const ELSEWHERE_ALIVE_MS = 60_000;

/** `undefined` for a process that is gone or a zombie, and where there is no `/proc`. */
export function startTicksOf(pid: number): number | undefined {
  try {
    const stat = startOf(`/proc/${pid}/stat`, STAT_BYTES).toString('latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : Number(fields[19]);
  } catch {
    return undefined;
  }
}

export const thisProcess: ProcessIdentity = {
  pid: process.pid,
  host: hostname(),
  startTicks: startTicksOf(process.pid),
};

export function isThisProcess({ pid, host, startTicks }: ProcessIdentity): boolean {
  return pid === thisProcess.pid && host === thisProcess.host && startTicks === thisProcess.startTicks;
}

/** `lastSeen` is the time of its last heartbeat, which is all there is to go by for another machine. */
export function isAlive(identity: ProcessIdentity, lastSeen: number): boolean {
  if (identity.host !== thisProcess.host) return Date.now() - lastSeen < ELSEWHERE_ALIVE_MS;
  if (identity.startTicks !== undefined) return startTicksOf(identity.pid) === identity.startTicks;
  if (lastSeen < Date.now() - uptime() * 1000) return false;
  try {
    return process.kill(identity.pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Keeps a file's time fresh until the returned function is called. */
export function startHeartbeat(path: string): () => void {
  const timer = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      clearInterval(timer);
    }
  }, HEARTBEAT_MS).unref();
  return () => clearInterval(timer);
}
