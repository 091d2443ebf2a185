import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { type ShownTaste, showFile } from '../../run/taste/show.ts';
import { RatchetError } from '../../system/errors.ts';
import type { Notify } from '../../system/stored.ts';
import type { Place } from '../../taste/places.ts';
import { endWatch, hasSettled, startWatch } from '../../taste/settling/watch.ts';
import { firstFile } from '../../taste/taste.ts';
import { checkDraft } from '../../taste/write.ts';
import type { HostName, ModelChoice } from '../hosts/host.ts';
import { HOSTS } from '../hosts/hosts.ts';
import { interviewPrompt, type Mode } from './prompt.ts';

const POLL_MS = 200;
const GRACE_MS = 3000;
/** Leaves the other screen, shows the cursor, and switches off mouse, focus, paste and key reports. */
const PLAIN_TERMINAL = '\x1b[?1049l\x1b[?25h\x1b[?1000l\x1b[?1004l\x1b[?1006l\x1b[?2004l\x1b[<u\x1b[0m';

export interface InterviewRequest extends ModelChoice {
  mode: Mode;
  place: Place;
  host?: HostName;
  force?: boolean;
  /** The folder that the host starts in. */
  folder: string;
  notify: Notify;
  signal: AbortSignal;
}

function refuseUnfit({ mode, force, host }: InterviewRequest, { customised, path }: ShownTaste): HostName {
  if (!host)
    throw new RatchetError('usage', `--${mode} needs a host.`, 'Pass --with claude or --with codex.');
  if (mode !== 'interview' || !customised || force) return host;
  throw new RatchetError(
    'taste-customised',
    `${path} is a taste that someone has made their own.`,
    'Use --refine to edit it, or add --force to start anew; the old file is kept.',
  );
}

/** A host that is ended from outside may leave the terminal as it had set it. */
async function restoreTerminal(): Promise<void> {
  if (!process.stdin.isTTY) return;
  await execa('stty', ['sane'], { stdin: 'inherit', reject: false });
  if (process.stdout.isTTY) process.stdout.write(PLAIN_TERMINAL);
}

/** Until the host ends, or the file has settled. */
async function converse(request: InterviewRequest, host: HostName, prompt: string): Promise<void> {
  const { place, folder, signal } = request;
  mkdirSync(dirname(place.own), { recursive: true });
  const child = execa(host, HOSTS[host].conversation(prompt, dirname(place.own), request), {
    cwd: folder,
    stdio: 'inherit',
    reject: false,
    forceKillAfterDelay: GRACE_MS,
  });
  let isOver = false;
  const ended = child.finally(() => {
    isOver = true;
  });
  try {
    while (!isOver && !signal.aborted && !hasSettled(place.own)) await Promise.race([ended, sleep(POLL_MS)]);
  } finally {
    const isCutShort = !isOver && child.kill();
    await ended;
    if (isCutShort) await restoreTerminal();
  }
  if ((await ended).code === 'ENOENT')
    throw new RatchetError('no-host', `${host} is not on your PATH.`, `Install it: ${HOSTS[host].install}`);
}

/** Says whether a taste was written: an upgrade of one that is current starts no host. */
export async function interview(request: InterviewRequest): Promise<boolean> {
  const { mode, place, notify } = request;
  const taste = await showFile(firstFile([place], notify), notify);
  if (mode === 'upgrade' && taste.missingDimensions.length === 0 && !taste.problem) return false;
  const host = refuseUnfit(request, taste);
  await startWatch(place.own, notify);
  let isKept = false;
  try {
    await converse(request, host, interviewPrompt(mode, place, taste));
  } finally {
    isKept = await endWatch(place.own, (bytes) => checkDraft(place, bytes, notify), notify);
  }
  if (isKept) return true;
  throw new RatchetError(
    'not-settled',
    'The conversation ended with no taste settled, so nothing was changed.',
    'Start it again when you have the time.',
  );
}
