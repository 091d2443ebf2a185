import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { openRepository, type Repository } from '../git/repository.ts';
import { forgetRefusal } from '../run/taste/learn.ts';
import { placeToWrite, showFile, warnIfHidden, whatWasLearned } from '../run/taste/show.ts';
import { HOST_NAMES, type HostName, type ModelChoice } from '../runner/hosts/host.ts';
import { interview } from '../runner/interview/interview.ts';
import type { Mode } from '../runner/interview/prompt.ts';
import { RatchetError } from '../system/errors.ts';
import type { Notify } from '../system/stored.ts';
import { MEGABYTE, readBytes } from '../system/text.ts';
import { oneLine } from '../system/wording.ts';
import { globalPlace, type Place } from '../taste/places.ts';
import { checklist } from '../taste/render.ts';
import { withFileLocked } from '../taste/settling/watch.ts';
import { firstFile, tasteIn } from '../taste/taste.ts';
import { checkDraft, seed } from '../taste/write.ts';
import { type CommonFlags, performAnywhere, repositoryCommand } from './command.ts';
import type { Output } from './output.ts';

const MODES: Mode[] = ['interview', 'refine', 'upgrade'];

interface TasteFlags extends CommonFlags, ModelChoice, Partial<Record<Mode, boolean>> {
  global?: boolean;
  force?: boolean;
  with?: HostName;
  checklist?: boolean;
  check?: string;
  refusals?: boolean;
  forget?: string;
}

interface Call {
  flags: TasteFlags;
  output: Output;
  notify: Notify;
  signal: AbortSignal;
}

function repositoryOf({ repoRoot = '.' }: TasteFlags): Promise<Repository> {
  return openRepository(repoRoot);
}

async function checkFile({ output, notify }: Call, file: string): Promise<void> {
  const bytes = readBytes(resolve(file), MEGABYTE);
  if (!bytes) throw new RatchetError('no-such-file', `${file} does not exist.`, 'Check its path.');
  const { digest } = await checkDraft({ scope: 'project', own: resolve(file) }, bytes, notify);
  output.result({ digest }, [digest]);
}

async function listRefusals({ flags, output }: Call): Promise<void> {
  const repo = await repositoryOf(flags);
  const learned = await whatWasLearned(repo);
  if (flags.forget !== undefined) {
    const { id, summary } = forgetRefusal(repo, flags.forget);
    return output.result({ forgotten: id }, [oneLine(`"${summary}" may be offered again.`)]);
  }
  const lines = learned.refusals.map(({ id, how, summary, reason = '' }) =>
    [id, how, summary, reason].map(oneLine).join('\t'),
  );
  output.result(learned, lines.length > 0 ? lines : ['No cleanup has been turned down.']);
}

async function printPath({ output, notify }: Call, place: Place): Promise<void> {
  const shown = await showFile(firstFile([place], notify), notify);
  const path = shown.path ?? (await seed(place, notify));
  if (shown.problem) notify(shown.problem);
  if (shown.missingDimensions.length > 0)
    notify('This taste is of an older version; --upgrade asks what it lacks.');
  output.result({ ...shown, path }, [path]);
}

function refuseConversationFlags(flags: TasteFlags): void {
  if (flags.with ?? flags.model ?? flags.effort ?? flags.force)
    throw new RatchetError(
      'usage',
      '--with, --model, --effort and --force are for a conversation.',
      'Add --interview, --refine or --upgrade.',
    );
}

async function taste(call: Call): Promise<void> {
  const { flags, output, notify, signal } = call;
  const mode = MODES.find((each) => flags[each]);
  if (!mode) refuseConversationFlags(flags);
  if (flags.check !== undefined) return checkFile(call, flags.check);
  if (flags.refusals || flags.forget !== undefined) return listRefusals(call);
  const repo = flags.global ? undefined : await repositoryOf(flags);
  const place = repo ? placeToWrite(repo, undefined, () => undefined) : globalPlace();
  // Taking the lock puts right what an interview that was cut short left.
  await withFileLocked(place.own, notify, () => undefined);
  if (flags.checklist) {
    const items = checklist(tasteIn(firstFile([place], notify), notify));
    return output.result({ checklist: items }, items);
  }
  if (!mode) return printPath(call, place);
  const folder = repo?.root ?? flags.repoRoot ?? '.';
  const written = await interview({ ...flags, host: flags.with, mode, place, folder, notify, signal });
  if (repo && written) warnIfHidden(repo, place, notify);
  output.result({ path: place.own, written }, [written ? place.own : 'The taste is already current.']);
}

function tasteCommand(): Command {
  const actions: Option[] = [
    new Option('--interview', 'make a taste in a short talk with a host'),
    new Option('--refine', 'edit the taste in a talk'),
    new Option('--upgrade', 'ask only about what is new since the taste was written'),
    new Option('--checklist', 'print it as a list for a person who reviews'),
    new Option('--check <file>', 'check a taste file, and print its digest'),
    new Option('--refusals', 'list the cleanups that a person turned down'),
    new Option('--forget <id>', 'let one of those be offered again'),
  ];
  const command = repositoryCommand(
    'taste',
    "Print the active taste's path. With the default in use, that is a private copy to edit.",
    'ratchet taste --interview --with claude',
  ).option('--global', 'the taste that all your projects share');
  for (const action of actions)
    command.addOption(
      action.conflicts(actions.filter((other) => other !== action).map((other) => other.name())),
    );
  return command
    .addOption(new Option('--with <host>', 'the host to talk to').choices(HOST_NAMES))
    .option('--model <name>', "the host's model")
    .option('--effort <level>', "the model's effort")
    .option('--force', 'let an interview replace a customised taste')
    .action((flags: TasteFlags) =>
      performAnywhere(flags, async (output, signal) => {
        // Standard output is for the path alone, so that `$EDITOR "$(ratchet taste)"` works.
        const notify = (notice: string): void => output.aside(notice);
        return void (await taste({ flags, output, notify, signal }));
      }),
    );
}

export const commands: Command[] = [tasteCommand()];
