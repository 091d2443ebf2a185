import type { Command } from 'commander';
import { listSnapshots } from '../git/snapshots.ts';
import { restoreSnapshot } from '../run/restore.ts';
import { undoCommit } from '../run/undo/undo.ts';
import { listed, oneLine, shortId } from '../system/wording.ts';
import { type CommonFlags, perform, repositoryCommand, type Session } from './command.ts';

function undoCommand(): Command {
  return repositoryCommand(
    'undo',
    "Take back a commit of Ratchet's: by a validated revert, if it is pushed or has later work on it.",
    'ratchet undo',
  )
    .argument('[commit]', "default: Ratchet's latest on this branch")
    .option('--reason <text>', 'why you do not want it; later briefs say so')
    .action((commit: string | undefined, flags: CommonFlags & { reason?: string }) =>
      perform(flags, async ({ caller, output }) => {
        const result = await undoCommit(caller, commit, flags.reason);
        const what = `${shortId(result.undone)} "${oneLine(result.subject)}"`;
        const line =
          result.how === 'removed'
            ? `Removed ${what} from the branch. \`ratchet restore ${result.snapshot}\` brings its change back.`
            : `Reverted ${what} in the new commit ${shortId(result.head)}.`;
        return void output.result(result, [line]);
      }),
    );
}

async function list({ caller, output }: Session): Promise<undefined> {
  const snapshots = await listSnapshots(caller.repo);
  const lines = snapshots.map(({ ref, savedAt, reason }) => [ref, savedAt, reason].join('\t'));
  output.result({ snapshots }, lines.length > 0 ? lines : ['There are no snapshots.']);
}

async function restore({ caller, output }: Session, name: string | undefined): Promise<undefined> {
  const result = await restoreSnapshot(caller, name);
  output.result(result, [
    `Restored ${listed(result.files) || 'no file'} from ${result.snapshot}, uncommitted.`,
    ...(result.conflicts.length > 0
      ? [
          `Later work changed ${listed(result.conflicts)} too: read \`git diff\`, and resolve any conflict markers.`,
        ]
      : []),
  ]);
}

function restoreCommand(): Command {
  return repositoryCommand(
    'restore',
    'Bring a rolled-back attempt back into the working tree, uncommitted.',
    'ratchet restore --list',
  )
    .argument('[snapshot]', 'its ref, commit or run (default: the latest)')
    .option('--list', 'list the snapshots, newest first')
    .action((name: string | undefined, flags: CommonFlags & { list?: boolean }) =>
      perform(flags, (session) => (flags.list ? list(session) : restore(session, name))),
    );
}

export const commands: Command[] = [undoCommand(), restoreCommand()];
