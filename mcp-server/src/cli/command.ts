import { Command, Option } from 'commander';
import { openRepository } from '../git/repository.ts';
import type { Caller } from '../run/caller.ts';
import { explain } from '../system/errors.ts';
import { Output } from './output.ts';

export const EXIT = { finished: 0, failed: 1, usage: 2, interrupted: 130 } as const;

export interface CommonFlags {
  json?: boolean;
  repoRoot?: string;
  path?: string;
}

export interface Session {
  caller: Caller;
  output: Output;
}

/** A command that works on a repository and reports. */
export function repositoryCommand(name: string, description: string, example: string): Command {
  return new Command(name)
    .description(description)
    .addOption(new Option('--repo-root <dir>', 'a folder of the repository (default: this one)'))
    .addOption(new Option('--json', 'print the result as JSON, and progress on standard error'))
    .addHelpText('after', `\nExample:\n  ${example}`);
}

/** The first signal asks the work to stop and tidy up. A second ends the process, and the next start recovers. */
function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () =>
      controller.signal.aborted && signal === 'SIGINT' ? process.exit(EXIT.interrupted) : controller.abort(),
    );
  }
  // A closed pipe or terminal must not end a run halfway through an attempt.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  return controller.signal;
}

/** Runs a command's work, and turns how it ends into a message and an exit code. */
export async function performAnywhere(
  flags: CommonFlags,
  work: (output: Output, signal: AbortSignal) => Promise<number | undefined>,
): Promise<void> {
  const output = new Output(flags.json === true);
  const signal = abortOnSignals();
  try {
    process.exitCode = (await work(output, signal)) ?? EXIT.finished;
  } catch (error) {
    output.failure(error);
    process.exitCode = signal.aborted
      ? EXIT.interrupted
      : explain(error).code === 'usage'
        ? EXIT.usage
        : EXIT.failed;
  }
}

export function perform(
  flags: CommonFlags,
  work: (session: Session) => Promise<number | undefined>,
): Promise<void> {
  return performAnywhere(flags, async (output, signal) => {
    const caller: Caller = {
      repo: await openRepository(flags.repoRoot ?? flags.path ?? '.'),
      driver: 'terminal',
      signal,
      notify: (notice) => output.notice(notice),
      onEvent: (event) => output.event(event),
    };
    return work({ caller, output });
  });
}
