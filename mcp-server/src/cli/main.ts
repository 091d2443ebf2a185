import { Command, CommanderError } from 'commander';
import packageJson from '../../../package.json';
import { EXIT } from './command.ts';

type Loaded = Promise<{ commands: Command[] }>;

const GROUPS: [names: string[], load: () => Loaded][] = [
  [['run', 'run-once'], (): Loaded => import('./run-commands.ts')],
  [['scan', 'map'], (): Loaded => import('./scan-commands.ts')],
  [['check'], (): Loaded => import('./check-command.ts')],
  [['review'], (): Loaded => import('./review-commands.ts')],
  [['migration'], (): Loaded => import('./migration-commands.ts')],
  [['report'], (): Loaded => import('./report-command.ts')],
  [['finish'], (): Loaded => import('./finish-command.ts')],
  [['taste'], (): Loaded => import('./taste-command.ts')],
  [['status', 'init', 'upgrade'], (): Loaded => import('./project-commands.ts')],
  [['undo', 'restore'], (): Loaded => import('./undo-commands.ts')],
  [['doctor'], (): Loaded => import('./doctor-command.ts')],
  [['mcp'], (): Loaded => import('./mcp-command.ts')],
];

function reportingUsage(command: Command, parent: string): Command {
  const words = `${parent} ${command.name()}`;
  for (const inner of command.commands) reportingUsage(inner, words);
  return command.exitOverride().showHelpAfterError(`See \`${words} --help\`.`);
}

export async function main(argv: string[]): Promise<void> {
  const program = new Command('ratchet')
    .description(packageJson.description)
    .version(packageJson.version)
    .addHelpText('after', '\nExample:\n  ratchet run src')
    .exitOverride();
  // Loading code is most of what a short command costs, so only the one that is named is loaded.
  const named = GROUPS.filter(([names]) => names.includes(argv[0] ?? ''));
  const groups = await Promise.all((named.length > 0 ? named : GROUPS).map(([, load]) => load()));
  for (const command of groups.flatMap(({ commands }) => commands))
    program.addCommand(reportingUsage(command, 'ratchet'));
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.finished : EXIT.usage;
  }
}
