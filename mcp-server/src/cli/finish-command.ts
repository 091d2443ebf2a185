import { createInterface } from 'node:readline/promises';
import { type Command, Option } from 'commander';
import { type Finished, finishAsChosen } from '../run/finishing/choose.ts';
import { CHOICES, type Choice, type FinishRequest } from '../run/finishing/finishing.ts';
import { RatchetError } from '../system/errors.ts';
import { printable } from '../system/wording.ts';
import { type CommonFlags, EXIT, perform, repositoryCommand, type Session } from './command.ts';
import { validationFlags } from './flags.ts';

interface Flags extends CommonFlags, FinishRequest, Partial<Record<Choice, boolean>> {
  confirm?: string;
}

const MEANINGS: Record<Choice, string> = {
  merge: 'merge the branch into its base, if the result is green',
  push: 'push the branch, if it is green, and open a pull request',
  keep: 'leave the branch as it is',
  discard: "take the run's commits back, and print the command that restores them",
};

/** Gives nothing on Ctrl-D or Ctrl-C. */
async function ask({ caller }: Session, question: string): Promise<string | undefined> {
  const lines = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<undefined>((resolve) => lines.once('close', () => resolve(undefined)));
  lines.once('SIGINT', () => process.kill(process.pid, 'SIGINT'));
  try {
    return await Promise.race([lines.question(question, { signal: caller.signal }), closed]);
  } finally {
    lines.close();
  }
}

function linesOf({ message, validation, choices = [], held }: Finished): string[] {
  return [
    message,
    ...(validation?.digest ? [printable(validation.digest), `Full output: ${validation.log}`] : []),
    ...(held > 0 ? [`${held} held for you to judge; see \`ratchet review\`.`] : []),
    ...choices.map(({ choice, does }) => `  --${choice.padEnd(8)} ${does}`),
  ];
}

async function askChoice(session: Session, { choices = [] }: Finished): Promise<Choice> {
  const names = choices.map(({ choice }) => choice);
  for (;;) {
    const typed = await ask(session, `Which (${names.join(', ')})? [keep] `);
    const word = typed?.trim().toLowerCase().replace(/^--/, '') || 'keep';
    const choice = names.find((name) => name === word);
    if (choice) return choice;
  }
}

function checkFlags({ push, discard, remote, remoteBranch, confirm }: Flags, choice?: Choice): void {
  const stray = (remote ?? remoteBranch) !== undefined && choice && !push;
  if (stray) throw new RatchetError('usage', '--remote and --remote-branch are for a push.', 'Use --push.');
  if (confirm !== undefined && !discard)
    throw new RatchetError('usage', '--confirm is for --discard.', 'Add --discard, or leave it out.');
}

async function finish(session: Session, run: string | undefined, flags: Flags): Promise<number> {
  const { caller, output } = session;
  const choice = CHOICES.find((name) => flags[name]);
  checkFlags(flags, choice);
  const canAsk = process.stdin.isTTY && process.stderr.isTTY && !flags.json;
  const typed: FinishRequest['typed'] = async (question) =>
    flags.confirm ?? (canAsk ? ask(session, question) : undefined);
  let finished = await finishAsChosen(caller, { ...flags, run, choice, typed });
  output.result(finished, linesOf(finished));
  if (finished.did === 'offered' && canAsk) {
    const chosen = await askChoice(session, finished);
    finished = await finishAsChosen(caller, { ...flags, run: finished.run, choice: chosen, typed });
    output.result(finished, [finished.message]);
  }
  return finished.validation?.passed === false ? EXIT.failed : EXIT.finished;
}

function finishCommand(): Command {
  const command = repositoryCommand(
    'finish',
    'End a run, validate its branch, and merge, push, keep or discard it. With no choice given, it offers them.',
    'ratchet finish --push',
  ).argument('[run]', "its id, or a start or an end of it (default: this checkout's latest)");
  for (const choice of CHOICES) {
    const others = CHOICES.filter((other) => other !== choice);
    command.addOption(new Option(`--${choice}`, MEANINGS[choice]).conflicts(others));
  }
  command
    .option('--confirm <word>', 'for --discard with no terminal: the word "discard"')
    .option(
      '--base <branch>',
      'the branch to merge into, or to open the pull request against (default: detected)',
    )
    .option('--remote <name>', "where to push (default: the branch's own remote, or origin)")
    .option('--remote-branch <name>', "the branch's name on the remote (default: the same)");
  for (const flag of validationFlags()) if (flag.long !== '--allow-red-baseline') command.addOption(flag);
  return command.action((run: string | undefined, flags: Flags) =>
    perform(flags, (session) => finish(session, run, flags)),
  );
}

export const commands: Command[] = [finishCommand()];
