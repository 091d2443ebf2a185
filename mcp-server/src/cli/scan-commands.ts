import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { SCAN_MODES, type ScanMode } from '../analysis/scan/finding.ts';
import { findingLine, scanClosing } from '../report/findings.ts';
import { toMermaid } from '../report/mermaid.ts';
import { toSarif } from '../report/sarif.ts';
import { mapProject, scanProject } from '../run/inspect.ts';
import { realPathOf, statOf } from '../system/files.ts';
import { type CommonFlags, perform, repositoryCommand, type Session } from './command.ts';

const FINDINGS_SHOWN = 40;

interface ScanFlags extends CommonFlags {
  mode?: ScanMode;
  sarif?: boolean;
  all?: boolean;
}

async function scan({ caller, output }: Session, words: string[], flags: ScanFlags): Promise<undefined> {
  const leading = SCAN_MODES.find((mode) => mode === words[0] && !flags.mode && !statOf(mode));
  const result = await scanProject(caller, {
    mode: leading ?? flags.mode,
    paths: words.slice(leading ? 1 : 0),
    from: realPathOf(flags.repoRoot ?? '.'),
  });
  if (flags.sarif) return void process.stdout.write(`${JSON.stringify(toSarif(result.findings), null, 2)}\n`);
  const shown = flags.all && !flags.json ? result.findings : result.findings.slice(0, FINDINGS_SHOWN);
  const more = result.findings.length - shown.length;
  output.result(result, [
    ...shown.map(findingLine),
    ...(more > 0 ? [`… and ${more} more; --all shows them.`] : []),
    ...scanClosing(result.summary),
  ]);
}

function scanCommand(): Command {
  return repositoryCommand(
    'scan',
    'List what is worth cleaning, worst first. It changes nothing.',
    'ratchet scan src --mode quick',
  )
    .argument('[paths...]', 'report only on these; a mode may come first')
    .addOption(
      new Option('--mode <mode>', 'quick is high and critical only (default: full)').choices(SCAN_MODES),
    )
    .addOption(new Option('--sarif', 'print SARIF 2.1.0').conflicts('json'))
    .option('--all', `show more than the worst ${FINDINGS_SHOWN}`)
    .action((words: string[], flags: ScanFlags) =>
      perform({ ...flags, json: flags.json || flags.sarif }, (session) => scan(session, words, flags)),
    );
}

function mapCommand(): Command {
  return repositoryCommand(
    'map',
    'Draw the containers and components, and their imports, as Mermaid.',
    'ratchet map src > map.mmd',
  )
    .argument('[paths...]', 'draw only these')
    .action((paths: string[], flags: CommonFlags) =>
      perform(flags, async ({ caller, output }) => {
        // A notice on standard output would spoil the diagram.
        const notify = (notice: string): void => output.aside(notice);
        const map = await mapProject(
          { ...caller, notify },
          { paths, from: realPathOf(flags.repoRoot ?? '.') },
        );
        const mermaid = toMermaid(map, basename(caller.repo.root));
        return void output.result({ ...map, mermaid }, [mermaid]);
      }),
    );
}

export const commands: Command[] = [scanCommand(), mapCommand()];
