import { EXCEPTION_TRAILER, excusedBy } from '../../gate/guards/taste.ts';
import type { Wishes } from '../../gate/proposal.ts';
import { messagesIn } from '../../git/history.ts';
import { entriesAt, isRegular, readBlob } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import { within } from '../../system/files.ts';
import { placesOf } from '../../taste/places.ts';
import { forBrief } from '../../taste/render.ts';
import { checkDetectors } from '../../taste/rules/examples.ts';
import { settledBytes } from '../../taste/settling/settled.ts';
import { activeTaste, type ReadFile } from '../../taste/taste.ts';
import type { Caller } from '../caller.ts';
import type { Charter } from '../state.ts';

const COMMITS_READ = 1000;

export type JudgingTaste = Pick<Charter, 'taste' | 'tasteRules' | 'tasteFile'>;

/** The taste as a run fixes it at its start. One whose rules cannot be enforced is refused. */
export async function judgingTaste({ repo, notify }: Caller, read?: ReadFile): Promise<JudgingTaste> {
  const taste = activeTaste(repo, notify, read);
  await checkDetectors(taste.rules, taste.path ?? '', { needsExamples: false });
  const teams = taste.scope === 'team' ? taste.path : placesOf(repo, notify).team.own;
  return { taste: forBrief(taste), tasteRules: taste.rules, tasteFile: teams && within(repo.root, teams) };
}

/** Reads the team's file from `base` where it is committed, so that a change is never judged by its own taste. */
async function readerAt(repo: Repository, base: string, head: string): Promise<ReadFile> {
  const { own, inherited = own } = placesOf(repo, () => undefined).team;
  const committed = new Map<string, Buffer | undefined>();
  for (const path of [own, inherited]) {
    const inner = within(repo.root, path);
    if (!inner) continue;
    const [[before], [after]] = [await entriesAt(repo, base, [inner]), await entriesAt(repo, head, [inner])];
    if (before && isRegular(before)) committed.set(path, await readBlob(repo, before.id));
    else if (after && isRegular(after)) committed.set(path, undefined);
  }
  return (path, notify) => (committed.has(path) ? committed.get(path) : settledBytes(path, notify));
}

/** For a range of anyone's commits, whose author cannot be asked for a reason. */
export async function tasteForRange(
  caller: Caller,
  { base, head }: { base: string; head: string },
): Promise<{ taste: string; wishes: Wishes }> {
  const { repo } = caller;
  const {
    taste,
    tasteRules: rules = [],
    tasteFile,
  } = await judgingTaste(caller, await readerAt(repo, base, head));
  const hasSoft = rules.some(({ severity }) => severity === 'soft');
  const messages = hasSoft ? await messagesIn(repo, `${base}..${head}`, COMMITS_READ) : [];
  const trailer = new RegExp(`^${EXCEPTION_TRAILER}: (.*(?:\\n +.*)*)`, 'gim');
  const excused = messages.flatMap(({ message }) =>
    [...message.matchAll(trailer)].flatMap(([, value = '']) => excusedBy(value)),
  );
  return { taste, wishes: { rules, tasteFile, excused } };
}
