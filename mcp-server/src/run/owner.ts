import * as z from 'zod';
import { checkoutStatePath, type Repository } from '../git/repository.ts';
import { RatchetError } from '../system/errors.ts';
import { statOf } from '../system/files.ts';
import {
  isAlive,
  isThisProcess,
  processIdentitySchema,
  startHeartbeat,
  thisProcess,
} from '../system/process-identity.ts';
import { type Format, readStored, writeStored } from '../system/stored.ts';
import type { Caller } from './caller.ts';
import { Run } from './run.ts';

const pointerSchema = z.object({
  run: z.string(),
  driver: z.enum(['conversation', 'terminal']),
  owner: processIdentitySchema,
});
type Pointer = z.infer<typeof pointerSchema>;
const FORMAT: Format<Pointer> = { version: 1, schema: pointerSchema };

/** The checkout's latest run, open or not, and the process that last drove it. */
export interface Current extends Omit<Pointer, 'run'> {
  run: Run;
  alive: boolean;
  lastSeen: number;
}

const heartbeats: Map<string, () => void> = new Map();

function pointerPath(repo: Repository): string {
  return checkoutStatePath(repo, 'current-run.json');
}

export function currentRun(caller: Caller): Current | undefined {
  const path = pointerPath(caller.repo);
  const pointer = readStored(path, FORMAT, caller.notify);
  const run = pointer && Run.load(caller, pointer.run);
  if (!run) return undefined;
  const lastSeen = statOf(path)?.mtimeMs ?? 0;
  return { ...pointer, run, lastSeen, alive: isAlive(pointer.owner, lastSeen) };
}

export function release(run: Run): void {
  const path = pointerPath(run.repo);
  heartbeats.get(path)?.();
  heartbeats.delete(path);
}

export function takeOwnership(run: Run): void {
  const path = pointerPath(run.repo);
  writeStored(path, FORMAT, { run: run.id, driver: run.caller.driver, owner: thisProcess });
  release(run);
  heartbeats.set(path, startHeartbeat(path));
}

export function runIsOpen({ run, driver, owner }: Current): RatchetError {
  const where = isThisProcess(owner) ? 'this server' : `a ${driver}, process ${owner.pid} on ${owner.host}`;
  return new RatchetError(
    'run-open',
    `Run ${run.id} is already running in ${run.charter.worktree ? run.charter.root : 'this checkout'}, driven from ${where}, since ${run.charter.startedAt}.`,
    driver === 'terminal'
      ? 'Wait for it, stop it with Ctrl-C in its terminal, or use another worktree.'
      : 'In its conversation, go on with run_next or end it with run_finish. It is also released when that conversation closes.',
  );
}

/** Whether another live process must be left to it. Servers may share a run, since one conversation can have several. */
export function isSomeoneElses(caller: Caller, current: Current): boolean {
  if (current.run.state.done || !current.alive || isThisProcess(current.owner)) return false;
  return current.driver === 'terminal' || caller.driver === 'terminal';
}
