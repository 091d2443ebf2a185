import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { SCAN_MODES, type ScanMode } from '../analysis/scan/finding.ts';
import { closingLines, visitTable } from '../report/closing.ts';
import { endedWell, type Summary } from '../report/summary.ts';
import { refuseNestedRun } from '../run/nesting.ts';
import { lastAgent, RENEWED } from '../run/resume.ts';
import type { StartRequest } from '../run/start.ts';
import { chooseAgent, DEFAULT_VISITS } from '../runner/agents.ts';
import { drive, driveAgain } from '../runner/drive.ts';
import { HOST_SILENCE_SECONDS } from '../runner/host-agent.ts';
import { Budget, type Limits } from '../runner/limits/budget.ts';
import { definedSettings, MAX_TEXT_LENGTH, type Settings } from '../settings/schema.ts';
import { RatchetError } from '../system/errors.ts';
import { realPathOf, statOf } from '../system/files.ts';
import { MEGABYTE, readUserText } from '../system/text.ts';
import { listed } from '../system/wording.ts';
import type { Shard } from '../targets/shard.ts';
import { type CommonFlags, EXIT, perform, repositoryCommand, type Session } from './command.ts';
import {
  agentAndValidationFlags,
  budgetFlags,
  COLON,
  capFlags,
  flagNamed,
  jobCount,
  seconds,
  separatedBy,
  shardOf,
} from './flags.ts';

const TIMEOUT_SECONDS = { run: 1800, 'run-once': 900 } as const;

interface RunFlags extends CommonFlags, Settings, Limits {
  targets?: string;
  globs?: string[];
  extensions?: string[];
  paths?: string[];
  scopeInstruction?: string;
  mode?: ScanMode;
  refactoringPrompt?: string;
  fixPrompt?: string;
  timeout: number;
  agentSilenceTimeout?: number;
  sleep?: number;
  resume?: boolean;
  worktree?: boolean;
  jobs?: number;
  shard?: Shard;
  focusOnLiveMigrations?: boolean;
  showAgentLogs?: boolean;
  showCommandLogs?: boolean;
}

function readPrompt(file: string | undefined): string | undefined {
  if (file === undefined) return undefined;
  const text = readUserText(resolve(file), MEGABYTE)?.trim();
  if (text) return text;
  throw new RatchetError(
    'bad-prompt',
    `The prompt file ${file} ${text === undefined ? 'does not exist' : 'is empty'}.`,
    'Check its path, or leave the flag out.',
  );
}

function toRequest(paths: string[], flags: RunFlags): StartRequest {
  const { targets, globs, extensions, repoRoot } = flags;
  const scopeInstruction = flags.scopeInstruction?.trim() || undefined;
  if ((scopeInstruction?.length ?? 0) > MAX_TEXT_LENGTH) {
    throw new RatchetError(
      'usage',
      `--scope-instruction is longer than ${MAX_TEXT_LENGTH} characters.`,
      'Put a long text in --refactoring-prompt FILE.',
    );
  }
  return {
    ...definedSettings(flags),
    targets: targets && repoRoot && statOf(targets) ? resolve(targets) : targets,
    globs,
    extensions,
    paths: [...paths, ...(flags.paths ?? [])],
    scopeInstruction,
    from: realPathOf(repoRoot ?? '.'),
    refactoringPrompt: readPrompt(flags.refactoringPrompt),
    fixPrompt: readPrompt(flags.fixPrompt),
    focus: flags.mode,
    focusOnLiveMigrations: flags.focusOnLiveMigrations,
    worktree: flags.worktree,
    jobs: flags.jobs,
    shard: flags.shard,
  };
}

/** The flags with the last run's agent, unless they name another. What the run has fixed is named as unused. */
function resuming({ caller }: Session, paths: string[], flags: RunFlags): RunFlags {
  const used: string[] = [...RENEWED, 'with', 'agentCommand', 'maxRefactors', 'from'];
  const fixed = Object.entries({ ...toRequest(paths, flags), focus: undefined, mode: flags.mode })
    .filter(([name, value]) => !used.includes(name) && [value ?? []].flat().length > 0)
    .map(([name]) => flagNamed(name));
  const last = lastAgent(caller);
  if (fixed.length > 0)
    caller.notify(`A resumed run keeps its targets and rules, and does not use ${listed(fixed)}.`);
  return { ...last, ...(flags.agentCommand && { with: 'command' }), ...flags };
}

function endOfRun(summary: Summary): string[] {
  const { done } = summary;
  return [...(done && endedWell(done) ? [done.message] : []), ...closingLines(summary)];
}

/** One visit is all that was asked for, so neither the limit nor the targets beyond it are news. */
function endOfOneVisit(summary: Summary): string[] {
  if (summary.done?.reason !== 'max-refactors') return endOfRun(summary);
  return closingLines({ ...summary, counts: { ...summary.counts, targetsLeft: 0 } });
}

async function runAndReport(
  { caller, output }: Session,
  request: StartRequest,
  flags: RunFlags,
  linesOf: (summary: Summary) => string[] = endOfRun,
): Promise<Summary> {
  const show = (chunk: Buffer): void => output.raw(chunk);
  // Before the host is looked for, which an agent's sandbox may hide.
  refuseNestedRun(caller.repo);
  const { agent, start } = chooseAgent(caller, flags);
  const summary = await (flags.resume ? driveAgain : drive)(
    { ...caller, onCommandOutput: flags.showCommandLogs ? show : undefined },
    { ...request, ...start },
    {
      agent,
      timeoutSeconds: flags.timeout,
      silenceSeconds: flags.agentSilenceTimeout,
      budget: new Budget(flags),
      sleepSeconds: flags.sleep ?? 0,
      onAgentOutput: flags.showAgentLogs ? show : undefined,
    },
  );
  const table =
    output.isTerminal && summary.visits.length > 0
      ? ['', ...visitTable(summary.visits, output.stream.columns || 120), '']
      : [];
  const { done } = summary;
  if (done && !endedWell(done)) process.stderr.write(`ratchet: ${done.message}\n`);
  output.result({ ...summary, notices: [...new Set([...output.notices, ...summary.notices])] }, [
    ...table,
    ...linesOf(summary),
  ]);
  return summary;
}

function exitCodeOf({ done }: Summary): number {
  if (done?.reason === 'interrupted') return EXIT.interrupted;
  return done && endedWell(done) ? EXIT.finished : EXIT.failed;
}

function runLike(name: keyof typeof TIMEOUT_SECONDS, description: string): Command {
  const command = repositoryCommand(name, description, `ratchet ${name} src`)
    .argument(
      '[paths...]',
      'each file in a folder is a target; files that are named form one target together',
    )
    .option('--targets <file>', 'JSON Lines of {description, files, scoping?}; wins over the next three')
    .option('--globs <a:b>', 'each matching file is a target; wins over the next two', separatedBy(/:/))
    .option(
      '--extensions <.py,.ts>',
      'each file with one of these endings is a target; wins over paths',
      separatedBy(/,/),
    )
    .option('--paths <a:b>', 'the same as plain arguments', separatedBy(COLON))
    .option('--scope-instruction <text>', 'added to every brief; with no files, it is the one target')
    .addOption(
      new Option('--mode <mode>', 'visit only files with findings of this scan mode').choices(SCAN_MODES),
    )
    .option('--refactoring-prompt <file>', "replaces the refactorer's prompt")
    .option('--fix-prompt <file>', "replaces what a retry's brief says before the failure")
    .option(
      '--timeout <seconds>',
      'for each call of the agent; 0 is no limit',
      seconds,
      TIMEOUT_SECONDS[name],
    )
    .option(
      '--agent-silence-timeout <seconds>',
      `how long the agent may print nothing (default ${HOST_SILENCE_SECONDS} for a host); 0 is no limit`,
      seconds,
    )
    .option(
      '--worktree',
      "work on a new branch, in a worktree of Ratchet's own, and leave this checkout alone",
    )
    .option('--setup-command <command>', 'installs dependencies in the worktree; detected when unset')
    .option('--jobs <n>', 'have this many agents edit at once; their changes land one at a time', jobCount)
    .option('--shard <i/n>', "take one of n machines' shares of the targets, split by folder", shardOf)
    .option('--show-agent-logs', "print the agent's output as it comes")
    .option('--show-command-logs', "print the checks' output as it comes");
  for (const flag of [...agentAndValidationFlags(), ...budgetFlags()]) command.addOption(flag);
  return command;
}

function runCommand(): Command {
  const command = runLike(
    'run',
    `Clean up targets, one validated commit at a time. With a model and no cap or budget, it stops after ${DEFAULT_VISITS} visits.`,
  );
  for (const flag of capFlags()) command.addOption(flag);
  return command
    .option('--sleep <seconds>', 'pause between visits', seconds)
    .option('--focus-on-live-migrations', 'do migrations, and no cleanup')
    .option('--resume', "go on with this checkout's last run, however it stopped")
    .action((paths: string[], given: RunFlags) =>
      perform(given, async (session) => {
        const flags = given.resume ? resuming(session, paths, given) : given;
        return exitCodeOf(await runAndReport(session, toRequest(paths, flags), flags));
      }),
    );
}

function runOnceCommand(): Command {
  return runLike('run-once', 'Make one attempt at the first target. Exits with 1 if it is rejected.').action(
    (paths: string[], flags: RunFlags) =>
      perform(flags, async (session) => {
        const summary = await runAndReport(
          session,
          { ...toRequest(paths, flags), maxRefactors: 1, maxAttempts: 1 },
          flags,
          endOfOneVisit,
        );
        return exitCodeOf(summary) || (summary.counts.failed > 0 ? EXIT.failed : EXIT.finished);
      }),
  );
}

export const commands: Command[] = [runCommand(), runOnceCommand()];
