import { join } from 'node:path';
import type { GateResult } from '../../gate/gate.ts';
import { putBack } from '../../gate/rollback.ts';
import { MODE } from '../../git/objects.ts';
import { readStatus, type Status } from '../../git/status.ts';
import { isObstructed, readWorkingFile, writeWorkingFile } from '../../git/working-files.ts';
import type { Writes } from '../../migrations/records.ts';
import { fingerprint } from '../../system/files.ts';
import { shortHash } from '../../system/folders.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';

/** Takes back what the engine wrote, but for a file that someone has written since. */
export async function withdrawBookkeeping(run: Run, attempt: Attempt): Promise<void> {
  const { booked, ownership } = attempt;
  if (!booked) return;
  const { repo } = run;
  const status = await readStatus(repo);
  const paths = Object.keys(booked).filter(
    (path) => shortHash(readWorkingFile(repo, path)?.bytes.toString() ?? '') === booked[path],
  );
  const fingerprints = new Map(paths.map((path) => [path, fingerprint(join(repo.root, path))]));
  await putBack({ repo, status, base: status.head ?? ownership.base, paths }, { fingerprints });
  ownership.claimed = ownership.claimed.filter((path) => !paths.includes(path));
  attempt.booked = undefined;
  run.save();
}

/**
 * Puts the engine's files beside the agent's for one pass through the gate, so that both are one commit.
 * Between passes they are not there, and a manifest never tells of work that has not landed.
 */
export async function withBookkeeping(
  run: Run,
  attempt: Attempt,
  writes: Writes,
  gate: (status: Status, booked: string[]) => Promise<GateResult>,
): Promise<GateResult> {
  const { ownership } = attempt;
  const paths = Object.keys(writes);
  const { changes } = await readStatus(run.repo);
  const file = paths.find(
    (path) => changes.some((each) => each.path === path) || isObstructed(run.repo, path),
  );
  if (file) {
    const message = `${file} is Ratchet's to write, but has changes that are not committed.`;
    const mend = 'If they are yours, take them back. Otherwise give up.';
    return { verdict: 'rejected', problems: [{ code: 'plan-changed', file, message, mend }] };
  }
  attempt.booked = Object.fromEntries(Object.entries(writes).map(([path, text]) => [path, shortHash(text)]));
  ownership.claimed = [...new Set([...ownership.claimed, ...paths])];
  ownership.disowned = ownership.disowned.filter((path) => !paths.includes(path));
  run.save();
  let result: GateResult | undefined;
  try {
    for (const [path, text] of Object.entries(writes))
      writeWorkingFile(run.repo, path, { mode: MODE.file, bytes: Buffer.from(text) });
    result = await gate(await readStatus(run.repo), paths);
    return result;
  } finally {
    if (result?.verdict !== 'passed') await withdrawBookkeeping(run, attempt);
  }
}
