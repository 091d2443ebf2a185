import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { STATUSES } from '../migrations/manifest.ts';
import type { Feedback } from '../migrations/planning.ts';
import { requireHome } from '../run/migrations/home.ts';
import { refineMigration, startMigration } from '../run/migrations/requests.ts';
import { doctorMigrations, listMigrations, showMigration } from '../run/migrations/show.ts';
import type { Settings } from '../settings/schema.ts';
import { RatchetError } from '../system/errors.ts';
import { MEGABYTE, readUserText } from '../system/text.ts';
import { type CommonFlags, EXIT, perform, repositoryCommand } from './command.ts';
import { agentFlags } from './flags.ts';
import { faultRow, LIST_HEADER, listRow, shownLines } from './migration-lines.ts';
import { recordAndPlan } from './migration-planning.ts';
import { migrationReviewCommand } from './migration-review.ts';

interface Flags extends CommonFlags, Settings {
  status?: string;
  awaitingReview?: boolean;
  headers?: boolean;
  all?: boolean;
  message?: string;
  file?: string;
}

function listCommand(): Command {
  return repositoryCommand(
    'list',
    'List the migrations, oldest first, with tabs between the columns.',
    'ratchet migration list --status ready',
  )
    .addOption(new Option('--status <status>', 'only these').choices(STATUSES))
    .option('--awaiting-review', 'only those that wait for a person')
    .option('--no-headers', 'leave the first line out')
    .action((flags: Flags) =>
      perform(flags, async ({ caller, output }) => {
        requireHome(caller);
        const migrations = listMigrations(caller).filter(
          ({ status, awaitingReview }) =>
            status === (flags.status ?? status) && (awaitingReview || !flags.awaitingReview),
        );
        return void output.result({ migrations }, [
          ...(flags.headers ? [LIST_HEADER] : []),
          ...migrations.map(listRow),
        ]);
      }),
    );
}

function showCommand(): Command {
  return repositoryCommand(
    'show',
    "Show a migration's plan, phases and standing.",
    'ratchet migration show split-config',
  )
    .argument('<name>')
    .action((name: string, flags: Flags) =>
      perform(flags, async ({ caller, output }) => {
        const shown = showMigration(caller, name);
        return void output.result(shown, shownLines(shown));
      }),
    );
}

function doctorCommand(): Command {
  return repositoryCommand(
    'doctor',
    'Print where migrations break the format. Exits with 1 on an error.',
    'ratchet migration doctor --all',
  )
    .argument('[name]')
    .option('--all', 'check every migration')
    .action((name: string | undefined, flags: Flags) =>
      perform(flags, async ({ caller, output }) => {
        if ((name === undefined) === (flags.all === undefined))
          throw new RatchetError(
            'usage',
            'It takes a name or --all, and not both.',
            'See `ratchet migration doctor --help`.',
          );
        const faults = doctorMigrations(caller, name);
        output.result({ faults }, faults.map(faultRow));
        return faults.some(({ severity }) => severity === 'error') ? EXIT.failed : EXIT.finished;
      }),
    );
}

function wordsOf({ message, file }: Flags): Feedback {
  if (message !== undefined) return { text: message, source: 'message' };
  if (file === undefined)
    throw new RatchetError('usage', 'It needs your words.', 'Pass --message TEXT or --file FILE.');
  const text = readUserText(resolve(file), MEGABYTE);
  if (text === undefined) throw new RatchetError('no-file', `${file} does not exist.`, 'Check its path.');
  return { text, source: 'file' };
}

function planningCommand(name: string, description: string, words: string): Command {
  const command = repositoryCommand(
    name,
    description,
    `ratchet migration ${name} split-config --message "${words}" --with claude`,
  )
    .argument('<name>')
    .addOption(new Option('--message <text>', 'your words').conflicts('file'))
    .option('--file <file>', 'your words, from a file');
  for (const flag of agentFlags()) command.addOption(flag);
  return command;
}

function migrationCommand(): Command {
  const start = planningCommand(
    'start',
    'Have a migration planned for a goal. The plan then waits for your yes.',
    'Split config.js by job',
  ).action((name: string, flags: Flags) =>
    perform(flags, (session) =>
      recordAndPlan(session, flags, (asked) =>
        startMigration(session.caller, { name, goal: wordsOf(flags).text }, asked),
      ),
    ),
  );
  const refine = planningCommand(
    'refine',
    'Have a plan revised on your feedback. Finished phases stay.',
    'Keep the old name',
  ).action((name: string, flags: Flags) =>
    perform(flags, (session) =>
      recordAndPlan(session, flags, (asked) => refineMigration(session.caller, name, wordsOf(flags), asked)),
    ),
  );
  return new Command('migration')
    .description('Plan, check and decide on work that is too big for one commit.')
    .addHelpText('after', '\nExample:\n  ratchet migration list')
    .addCommand(listCommand())
    .addCommand(showCommand())
    .addCommand(doctorCommand())
    .addCommand(start)
    .addCommand(refine)
    .addCommand(migrationReviewCommand('migration', 'review'));
}

export const commands: Command[] = [migrationCommand()];
