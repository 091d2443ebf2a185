import type { Command } from 'commander';
import { type ConfigureRequest, configure } from '../run/configure.ts';
import { type Overview, overview, type RunOverview } from '../run/overview.ts';
import { upgrade } from '../run/upgrade.ts';
import { count, listed, oneLine } from '../system/wording.ts';
import { type CommonFlags, perform, repositoryCommand } from './command.ts';
import { agentAndValidationFlags, capFlags } from './flags.ts';
import { standingLine } from './migration-lines.ts';

function readiness({ validation, blockers }: Pick<Overview, 'validation' | 'blockers'>): string[] {
  return [
    ...(validation ? [`Validation: ${oneLine(validation.command)} (${validation.source})`] : []),
    ...blockers.map(({ message, next }) => `${message} ${next}`),
  ];
}

function runLines(title: string, { id, counts, done, owner, driver, attempt, logs }: RunOverview): string[] {
  const driven = owner.alive
    ? `driven from a ${driver}, process ${owner.pid}`
    : 'its process is gone; the next start recovers it';
  return [
    `${title}: ${id}, ${count(counts.commits, 'commit')} in ${count(counts.visits, 'visit')} (${done?.reason ?? driven})`,
    ...(attempt ? [`Open attempt: ${listed(attempt.files)}`] : []),
    `Logs: ${logs}`,
  ];
}

function statusLines(status: Overview): string[] {
  const { repo, branch, uncommitted, run, lastRun, snapshots, held, migrations = [] } = status;
  return [
    `Repository: ${repo}${branch ? ` on ${branch}` : ''}`,
    ...readiness(status),
    `Uncommitted: ${listed(uncommitted) || 'nothing'}`,
    ...(run ? runLines('Open run', run) : ['No run is open.']),
    ...(lastRun ? runLines('Last run', lastRun) : []),
    ...(held.length > 0 ? [`${count(held.length, 'held change')} waiting; see \`ratchet review\`.`] : []),
    ...migrations.map(standingLine),
    ...snapshots.slice(0, 1).map(({ ref, reason }) => `Latest snapshot: ${ref} (${reason})`),
  ];
}

function statusCommand(): Command {
  return repositoryCommand(
    'status',
    'Show what is set, open and saved in this repository.',
    'ratchet status --json',
  ).action((flags: CommonFlags) =>
    perform(flags, async ({ caller, output }) => {
      const status = await overview(caller);
      return void output.result(status, statusLines(status));
    }),
  );
}

function initCommand(): Command {
  const command = repositoryCommand(
    'init',
    'Show the detected checks, and save the settings that are given. A run needs no init.',
    'ratchet init --validation-command "make check"',
  )
    .option('--path <dir>', 'the same as --repo-root')
    .option('--shared', 'write .ratchet/config.json, for a team to commit')
    .option(
      '--in-repo-taste [path]',
      'give the team a taste file, from the active one (default: .ratchet/taste.md)',
    )
    .option(
      '--live-migrations-dir <dir>',
      'switch migrations on, and keep them in this folder of the repository',
    )
    .option('--setup-command <command>', 'installs dependencies in a worktree; detected when unset')
    .option('--force', 'start from empty settings, and keep the old file beside the new');
  for (const flag of [...agentAndValidationFlags(), ...capFlags()]) command.addOption(flag);
  return command.action((flags: CommonFlags & ConfigureRequest) =>
    perform(flags, async ({ caller, output }) => {
      const result = await configure(caller, flags);
      return void output.result(result, [
        `Repository: ${result.repo}`,
        `Settings: ${result.file}`,
        ...(result.taste ? [`Taste: ${result.taste}`] : []),
        ...readiness(result),
      ]);
    }),
  );
}

function upgradeCommand(): Command {
  return repositoryCommand(
    'upgrade',
    "Check the stored settings, write them in today's format, and warn of a stale taste.",
    'ratchet upgrade',
  ).action((flags: CommonFlags) =>
    perform(flags, async ({ caller, output }) => {
      const result = await upgrade(caller);
      return void output.result(result, [
        ...result.files.map((file) => `Checked ${file}`),
        'The settings are up to date.',
      ]);
    }),
  );
}

export const commands: Command[] = [statusCommand(), initCommand(), upgradeCommand()];
