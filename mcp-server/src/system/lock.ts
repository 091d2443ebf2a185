import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, RatchetError } from './errors.ts';
import { entriesOf, removeFolder, statOf } from './files.ts';
import { parseOrUndefined } from './json.ts';
import {
  isAlive,
  type ProcessIdentity,
  processIdentitySchema,
  startHeartbeat,
  thisProcess,
} from './process-identity.ts';
import { readText } from './text.ts';
import { Turns } from './turns.ts';

// A lock is a folder with one file in it, named for its holder alone. So a dead holder's file can be
// removed with no risk of removing its successor's, and at once: the lock libraries wait for a
// time-out instead, and take a sleeping laptop for a dead holder.

const WAIT_MS = 5000;
const POLL_MS = 50;
const LEFTOVER_AGE_MS = 60_000;

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It is gone already, or the next holder has it.
  }
}

function liveHolder(lock: string): ProcessIdentity | undefined {
  for (const entry of entriesOf(lock)) {
    const file = join(lock, entry.name);
    const holder = processIdentitySchema.safeParse(parseOrUndefined(readText(file) ?? '')).data;
    if (holder && isAlive(holder, statOf(file)?.mtimeMs ?? 0)) return holder;
    rmSync(file, { force: true });
  }
  removeIfEmpty(lock);
  return undefined;
}

function tryLock(lock: string, token: string): boolean {
  const staged = `${lock}.${token}`;
  mkdirSync(staged, { recursive: true });
  try {
    writeFileSync(join(staged, token), JSON.stringify(thisProcess));
    renameSync(staged, lock);
    return true;
  } catch (error) {
    removeFolder(staged);
    if (['ENOTEMPTY', 'EEXIST', 'EPERM'].includes(errorCode(error) ?? '')) return false;
    throw error;
  }
}

function removeLeftovers(lock: string): void {
  for (const { name } of entriesOf(dirname(lock))) {
    if (!name.startsWith(`${basename(lock)}.`)) continue;
    const path = join(dirname(lock), name);
    if (Date.now() - (statOf(path)?.mtimeMs ?? Date.now()) > LEFTOVER_AGE_MS) removeFolder(path);
  }
}

const turnsByLock: Map<string, Turns> = new Map();

/** This process's own callers wait in line, however long. Another process is waited for briefly. */
export function withLock<T>(lock: string, work: () => Promise<T>): Promise<T> {
  const turns = turnsByLock.get(lock) ?? new Turns();
  turnsByLock.set(lock, turns);
  return turns.take(() => holding(lock, work));
}

async function holding<T>(lock: string, work: () => Promise<T>): Promise<T> {
  const token = randomUUID();
  const deadline = Date.now() + WAIT_MS;
  while (!tryLock(lock, token)) {
    const holder = liveHolder(lock);
    if (Date.now() > deadline) {
      const who = holder ? `Ratchet process ${holder.pid} on ${holder.host}` : 'Another process';
      throw new RatchetError('busy', `${who} holds ${lock}.`, 'Wait for it to finish, and try again.');
    }
    if (holder) await sleep(POLL_MS);
  }
  const stopHeartbeat = startHeartbeat(join(lock, token));
  try {
    removeLeftovers(lock);
    return await work();
  } finally {
    stopHeartbeat();
    rmSync(join(lock, token), { force: true });
    removeIfEmpty(lock);
  }
}
