import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { reportMarkdown } from '../report/markdown.ts';
import { reportPage } from '../report/page/page.ts';
import { gatherReport } from '../run/report/gather.ts';
import { RatchetError } from '../system/errors.ts';
import { realPathOf } from '../system/files.ts';
import { writeAtomically } from '../system/stored.ts';
import { oneLine } from '../system/wording.ts';
import { type CommonFlags, perform, repositoryCommand, type Session } from './command.ts';

const STANDARD_OUTPUT = '-';

interface Flags extends CommonFlags {
  out?: string;
  markdown?: boolean;
}

function checkDestination({ out, json }: Flags): void {
  if (out === STANDARD_OUTPUT && json)
    throw new RatchetError('usage', '--json and `--out -` both want standard output.', 'Leave one out.');
  if (out === undefined || out === STANDARD_OUTPUT) return;
  const existing = realPathOf(resolve(out));
  if (!/[\\/]$/.test(out) && (!existing || statSync(existing).isFile())) return;
  throw new RatchetError(
    'usage',
    `--out needs a file, and "${oneLine(out)}" is not one.`,
    'Name a file such as report.html, or - for standard output.',
  );
}

async function write({ caller, output }: Session, run: string | undefined, flags: Flags): Promise<undefined> {
  checkDestination(flags);
  const report = await gatherReport({ ...caller, notify: (notice) => output.aside(notice) }, run);
  const text = flags.markdown ? reportMarkdown(report) : reportPage(report);
  if (flags.out === STANDARD_OUTPUT) return void output.raw(Buffer.from(text));
  const file = resolve(flags.out ?? join(report.summary.logs, flags.markdown ? 'report.md' : 'report.html'));
  writeAtomically(file, text);
  output.result({ file, ...report }, [file]);
}

function reportCommand(): Command {
  return repositoryCommand(
    'report',
    'Write a page about a run, and print its path: what needs a person, the commits, what was rejected.',
    'ratchet report --markdown --out -',
  )
    .argument('[run]', 'its id, or a start or an end of it (default: the latest, in any worktree)')
    .option('--out <file>', "where to write it, or - for standard output (default: the run's log folder)")
    .option('--markdown', 'write the body of a pull request instead of a page')
    .action((run: string | undefined, flags: Flags) =>
      perform(flags, (session) => write(session, run, flags)),
    );
}

export const commands: Command[] = [reportCommand()];
