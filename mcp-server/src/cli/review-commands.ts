import { Command } from 'commander';
import { describeFunction } from '../gate/evidence/judge.ts';
import { describeProblem } from '../gate/problem.ts';
import { reviewProblems } from '../gate/review.ts';
import { closingLines } from '../report/closing.ts';
import type { CheckRequest } from '../run/check/check.ts';
import { reviewDiff } from '../run/check/review-diff.ts';
import { acceptHeld, dropHeld, mendHeld } from '../run/held/settle.ts';
import { listHeld, showHeld } from '../run/held/show.ts';
import { migrationsWaiting } from '../run/migrations/show.ts';
import { restoreSnapshot } from '../run/restore.ts';
import { chooseModelAgent } from '../runner/agents.ts';
import { driveOpenRun } from '../runner/drive.ts';
import type { Settings } from '../settings/schema.ts';
import { nearest } from '../system/nearest.ts';
import { listed, oneLine, printable, shortId } from '../system/wording.ts';
import { checkLines, withRangeFlags } from './check-command.ts';
import { type CommonFlags, EXIT, perform, repositoryCommand, type Session } from './command.ts';
import { agentFlags } from './flags.ts';
import { listRow } from './migration-lines.ts';
import { migrationReviewCommand } from './migration-review.ts';

const AGENT_SECONDS = 900;

type Flags = CommonFlags & Settings & { reason?: string; message?: string };

async function list({ caller, output }: Session): Promise<undefined> {
  const held = listHeld(caller);
  const lines = held.map(({ id, because, files, summary }) =>
    [id, because.join(','), listed(files, 3), oneLine(summary)].join('\t'),
  );
  const migrations = migrationsWaiting(caller);
  lines.push(...migrations.map(listRow));
  output.result({ held, migrations }, lines.length > 0 ? lines : ['Nothing waits for a person.']);
}

async function show({ caller, output }: Session, id: string): Promise<undefined> {
  const held = showHeld(caller, id);
  output.result(held, [
    oneLine(`${held.id} (${held.status}): ${held.summary}`),
    oneLine(`Why: ${held.why}`),
    ...held.problems.map(describeProblem),
    ...(held.evidence?.functions ?? []).map((each) => oneLine(`Evidence: ${describeFunction(each)}`)),
    printable(held.diff),
  ]);
}

async function accept({ caller, output }: Session, id: string): Promise<number> {
  const verdict = await acceptHeld(caller, id);
  const { commit, subject = '', problems } = verdict;
  const line = commit
    ? `Committed ${shortId(commit)} "${oneLine(subject)}".`
    : `It was not committed (${verdict.verdict}), and still waits.`;
  output.result(verdict, [...problems.map(describeProblem), line]);
  return commit ? EXIT.finished : EXIT.failed;
}

async function drop({ caller, output }: Session, id: string, { reason }: Flags): Promise<undefined> {
  const dropped = await dropHeld(caller, id, reason);
  output.result(dropped, [
    `Dropped ${dropped.id}. \`ratchet restore ${dropped.ref}\` brings its edits back.`,
  ]);
}

async function mend({ caller, output }: Session, id: string, flags: Flags): Promise<number | undefined> {
  const agent = chooseModelAgent(caller, flags);
  if (!agent) {
    const held = showHeld(caller, id);
    const restored = await restoreSnapshot(caller, held.ref);
    return void output.result(restored, [
      `The edits to ${listed(restored.files)} are back, uncommitted${restored.conflicts.length > 0 ? ', with conflicts' : ''}.`,
      `Mend them, try \`ratchet check\`, and commit. Then \`ratchet review drop ${held.id}\` takes it off the list.`,
    ]);
  }
  await mendHeld(caller, id, flags.message, { model: flags.model, effort: flags.effort });
  const summary = await driveOpenRun(caller, { agent, timeoutSeconds: AGENT_SECONDS, sleepSeconds: 0 });
  output.result(summary, closingLines(summary));
  return summary.counts.commits > 0 ? EXIT.finished : EXIT.failed;
}

async function diff({ caller, output }: Session, flags: Flags & CheckRequest): Promise<number | undefined> {
  const agent = chooseModelAgent(caller, flags);
  const { check, step } = await reviewDiff(caller, flags);
  if (!agent) return void output.result({ check, step }, [printable(step.brief)]);
  const reply = await agent({
    step,
    workspace: caller.repo.root,
    variables: {},
    timeoutSeconds: AGENT_SECONDS,
    signal: caller.signal,
  });
  const findings = 'problem' in reply ? [reply.problem] : reviewProblems(reply.answer);
  const approve = findings.length === 0;
  output.result({ check, approve, findings }, [
    ...checkLines(check),
    ...findings.map(describeProblem),
    `Review: ${approve ? 'yes' : 'no'}.`,
  ]);
  return approve && check.verdict !== 'rejected' ? EXIT.finished : EXIT.failed;
}

function onOne(
  name: string,
  description: string,
  work: (session: Session, id: string, flags: Flags) => Promise<number | undefined>,
): Command {
  return repositoryCommand(name, description, `ratchet review ${name} 3fa85f64`)
    .argument('<id>', 'of a held change, or its start')
    .action((id: string, flags: Flags) => perform(flags, (session) => work(session, id, flags)));
}

function withAgentFlags(command: Command): Command {
  for (const flag of agentFlags()) command.addOption(flag);
  return command;
}

/** Commander would hand any unknown word to the default command, as an argument. */
function refuseUnknownWord(review: Command): void {
  const [word = '-'] = review.args;
  const names = review.commands.map((command) => command.name());
  if (word.startsWith('-') || names.includes(word)) return;
  review.error(`error: unknown command '${word}'\n(Did you mean ${nearest(word, names)}?)`);
}

function reviewCommand(): Command {
  const listing = repositoryCommand('list', 'List what waits for a person.', 'ratchet review list');
  const anyDiff = repositoryCommand(
    'diff',
    "Check any diff, and have an agent review it. With no agent, print the reviewer's brief.",
    'ratchet review diff --base main --no-validate',
  );
  return new Command('review')
    .description('Settle held changes and migrations that wait, or review any diff.')
    .addHelpText('after', '\nExample:\n  ratchet review list')
    .hook('preSubcommand', refuseUnknownWord)
    .addCommand(
      listing.action((flags: Flags) => perform(flags, list)),
      { isDefault: true },
    )
    .addCommand(migrationReviewCommand('review', 'perform'))
    .addCommand(onOne('show', 'Show a held change, its evidence, and why it was held.', show))
    .addCommand(onOne('accept', "Commit a held change, if it passes the gate on today's code.", accept))
    .addCommand(
      onOne('drop', 'Take a held change off the list. Its snapshot stays.', drop).option(
        '--reason <text>',
        'why you do not want it',
      ),
    )
    .addCommand(
      withAgentFlags(
        onOne(
          'mend',
          'Have an agent mend a held change. With no agent, put its edits back in the files.',
          mend,
        ),
      ).option('--message <text>', 'what the agent is to mend'),
    )
    .addCommand(
      withAgentFlags(withRangeFlags(anyDiff)).action((flags: Flags) =>
        perform(flags, (session) => diff(session, flags)),
      ),
    );
}

export const commands: Command[] = [reviewCommand()];
