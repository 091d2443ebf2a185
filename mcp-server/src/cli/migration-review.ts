import { createInterface } from 'node:readline/promises';
import { type Command, Option } from 'commander';
import { execa } from 'execa';
import { approveMigration, refineMigration, skipMigration } from '../run/migrations/requests.ts';
import { type ShownMigration, showMigration } from '../run/migrations/show.ts';
import { HOST_NAMES } from '../runner/hosts/host.ts';
import { HOSTS } from '../runner/hosts/hosts.ts';
import type { Settings } from '../settings/schema.ts';
import { RatchetError } from '../system/errors.ts';
import { type CommonFlags, perform, repositoryCommand, type Session } from './command.ts';
import { agentFlags } from './flags.ts';
import { shownLines, standingLine } from './migration-lines.ts';
import { recordAndPlan } from './migration-planning.ts';

interface Decision {
  approve?: boolean;
  skip?: boolean;
  reason?: string;
  message?: string;
}

type Flags = CommonFlags & Settings & Decision;

/** The host helps the person to think. The decision is theirs, and is asked for here afterwards. */
async function discuss({ caller }: Session, { folder, reason }: ShownMigration, flags: Flags): Promise<void> {
  const host = HOST_NAMES.find((name) => name === flags.with);
  if (!host) return;
  const prompt = `Help me review the migration in ${folder}: read plan.md, its phase files and the code that they name, then tell me in short what it does and what I must decide. ${reason ? `It waits because: ${reason} ` : ''}Change no file. When I leave this conversation, Ratchet asks me for my decision.`;
  const { root } = caller.repo;
  const ended = await execa(host, HOSTS[host].conversation(prompt, root, flags), {
    cwd: root,
    stdio: 'inherit',
    reject: false,
  });
  if (ended.code === 'ENOENT')
    throw new RatchetError('no-host', `${host} is not on your PATH.`, `Install it: ${HOSTS[host].install}`);
}

async function askDecision({ caller }: Session): Promise<Decision> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const ask = async (question: string): Promise<string> =>
    (await terminal.question(question, { signal: caller.signal })).trim();
  try {
    const choice = (await ask('Approve, refine, skip, or leave it? [a/r/s/L] ')).toLowerCase();
    if (choice.startsWith('r')) return { message: await ask('What is to change? ') };
    if (choice.startsWith('s')) return { skip: true, reason: await ask('Why? ') };
    return { approve: choice.startsWith('a') };
  } finally {
    terminal.close();
  }
}

async function review(session: Session, name: string, flags: Flags): Promise<number | undefined> {
  const { caller, output } = session;
  const shown = showMigration(caller, name);
  const isAsked = !flags.approve && !flags.skip && !flags.json && process.stdin.isTTY;
  if (isAsked) {
    await discuss(session, shown, flags);
    for (const line of shownLines(showMigration(caller, name))) output.line(line);
  }
  const { approve, skip, reason, message } = isAsked ? await askDecision(session) : flags;
  if (message)
    return recordAndPlan(session, flags, (asked) => refineMigration(caller, name, { text: message }, asked));
  if (!approve && !skip)
    return void output.result(shown, [
      ...(isAsked ? [] : shownLines(shown)),
      'Nothing was changed. Decide with --approve or --skip, or use `ratchet migration refine`.',
    ]);
  const { commit } = await (approve ? approveMigration(caller, name) : skipMigration(caller, name, reason));
  const migration = showMigration(caller, name);
  return void output.result({ commit, migration }, [standingLine(migration)]);
}

/** `migration review`, which is `review perform` too. */
export function migrationReviewCommand(parent: string, name: string): Command {
  const command = repositoryCommand(
    name,
    'Show a migration, and take your decision on it. With a host, talk it over first.',
    `ratchet ${parent} ${name} split-config --approve`,
  )
    .argument('<name>')
    .addOption(
      new Option(
        '--approve',
        'let it go on, with the commands and interface changes that it asks for',
      ).conflicts('skip'),
    )
    .option('--skip', 'give it up, with a note that keeps the idea from coming back')
    .option('--reason <text>', 'why you skip it');
  for (const flag of agentFlags()) command.addOption(flag);
  return command.action((given: string, flags: Flags) =>
    perform(flags, (session) => review(session, given, flags)),
  );
}
