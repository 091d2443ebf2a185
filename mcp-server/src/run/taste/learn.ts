import { marksOfChange } from '../../gate/guards/refused.ts';
import { RUN_TRAILER } from '../../gate/message.ts';
import { readChanges } from '../../gate/proposal.ts';
import { type CommitMessage, messagesIn } from '../../git/history.ts';
import { changesOfEach, compareTrees, entriesAt, type FileChange } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import { RatchetError } from '../../system/errors.ts';
import { clip, oneLine } from '../../system/wording.ts';
import { allRefusals, type Refusal, saveRefusal, standingRefusals } from '../../taste/refusals/store.ts';

const COMMITS_READ = 500;
const REASON_BYTES = 500;
const REVERTS: RegExp = /This reverts commit ([0-9a-f]{7,64})[^\n]*/g;

type Said = Pick<Refusal, 'id' | 'how' | 'summary' | 'reason'> & { at?: string };

/** `change` is a commit or a snapshot, with the code before it as its first parent. */
export async function rememberRefusal(repo: Repository, change: string, said: Said): Promise<void> {
  const files = await readChanges(repo, (await compareTrees(repo, `${change}^`, change)).changes);
  saveRefusal(repo, {
    ...said,
    at: said.at ?? new Date().toISOString(),
    reason: clip(oneLine(said.reason ?? ''), REASON_BYTES) || undefined,
    files: files.map(({ path }) => path),
    marks: marksOfChange(files),
  });
}

function revertOf({ commit }: CommitMessage, history: CommitMessage[]): CommitMessage | undefined {
  const revert = history.find(({ message }) =>
    [...message.matchAll(REVERTS)].some(([, named = '']) => commit.startsWith(named)),
  );
  // A revert that was reverted has brought the change back.
  return revert && !revertOf(revert, history.slice(0, history.indexOf(revert))) ? revert : undefined;
}

function reasonIn({ message }: CommitMessage): string {
  return message.replace(REVERTS, '').replace(/^Revert ".*|^[\w]+-[\w-]+: .*(\n +.*)*/gm, '');
}

/** Those whose files are all as they were before them, and not by a later commit of ours. */
async function takenBackByHand(repo: Repository, ours: CommitMessage[]): Promise<Set<string>> {
  const changes = await changesOfEach(
    repo,
    ours.map(({ commit }) => commit),
  );
  const all = [...changes.values()].flat();
  const paths = [...new Set(all.map(({ path }) => path))];
  const now = new Map((await entriesAt(repo, 'HEAD', paths)).map(({ path, id }) => [path, id]));
  const latest = new Map(all.toReversed().map(({ path, after }) => [path, after.id]));
  const isBack = ({ path, before }: FileChange): boolean =>
    now.get(path)?.replace(/^0+$/, '') === before.id.replace(/^0+$/, '') &&
    latest.get(path) !== before.id &&
    latest.get(path)?.replace(/^0+$/, '') !== now.get(path)?.replace(/^0+$/, '');
  return new Set([...changes].filter(([, files]) => files.every(isBack)).map(([commit]) => commit));
}

/** Reads recent history for commits of ours that a person reverted, with git or by hand. */
export async function learnFromReverts(repo: Repository): Promise<void> {
  const history = await messagesIn(repo, 'HEAD', COMMITS_READ);
  const ours = history.filter(({ message }) => message.includes(`\n${RUN_TRAILER}: `));
  if (ours.length === 0) return;
  const known = new Set(allRefusals(repo).map(({ id }) => id));
  const reverts = history.filter(({ message }) => message.includes('This reverts commit '));
  const byHand = await takenBackByHand(repo, ours);
  for (const each of ours.filter(({ commit }) => !known.has(commit))) {
    const revert = revertOf(each, reverts);
    if (!revert && !byHand.has(each.commit)) continue;
    await rememberRefusal(repo, each.commit, {
      id: each.commit,
      how: 'reverted',
      at: revert && new Date(revert.at).toISOString(),
      summary: each.message.split('\n')[0] ?? '',
      reason: revert && reasonIn(revert),
    });
  }
}

export function forgetRefusal(repo: Repository, typed: string): Refusal {
  const start = typed.trim().toLowerCase();
  const [refusal, ...others] = standingRefusals(repo).filter(({ id }) => id.startsWith(start));
  if (!refusal || others.length > 0)
    throw new RatchetError(
      'no-refusal',
      `${refusal ? 'More than one' : 'No'} refused cleanup is called ${oneLine(typed)}.`,
      '`ratchet taste --refusals` lists them.',
    );
  saveRefusal(repo, { ...refusal, forgotten: true });
  return refusal;
}
