import type { Command } from 'commander';
import type { Check } from '../runner/doctor/check.ts';
import { doctor } from '../runner/doctor/doctor.ts';
import { count, oneLine } from '../system/wording.ts';
import { type CommonFlags, EXIT, performAnywhere, repositoryCommand } from './command.ts';
import type { Output } from './output.ts';

const COLOURS = { ok: undefined, note: 'yellow', error: 'red' } as const;

interface Flags extends CommonFlags {
  validate: boolean;
}

function print(output: Output, check: Check): void {
  const heading = check.status.padEnd(7) + check.subject.padEnd(12);
  output.line(heading + oneLine(check.message), COLOURS[check.status]);
  if (check.status !== 'ok') output.line(' '.repeat(heading.length) + oneLine(check.mend));
}

async function examine(flags: Flags, output: Output, signal: AbortSignal): Promise<number> {
  const checks = await doctor({
    folder: flags.repoRoot,
    validate: flags.validate,
    driver: 'terminal',
    signal,
    notify: (notice) => output.aside(notice),
    onEvent: (event) => output.isTerminal && output.event(event),
    onCheck: (check) => print(output, check),
  });
  const errors = checks.filter(({ status }) => status === 'error').length;
  output.result({ ok: errors === 0, checks }, [errors > 0 ? `${count(errors, 'error')}.` : 'No errors.']);
  return errors > 0 ? EXIT.failed : EXIT.finished;
}

export const commands: Command[] = [
  repositoryCommand(
    'doctor',
    "Check Node, git, the hosts, Ratchet's files and the project's checks, and say how to mend each. Exits with 1 on an error.",
    'ratchet doctor --no-validate',
  )
    .option('--no-validate', "find the project's checks, and do not run them")
    .action((flags: Flags) => performAnywhere(flags, (output, signal) => examine(flags, output, signal))),
];
