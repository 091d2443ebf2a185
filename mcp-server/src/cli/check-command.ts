import { type Command, InvalidArgumentError } from 'commander';
import { describeEvidence } from '../gate/evidence/judge.ts';
import { GUARD_NAMES } from '../gate/guards/guards.ts';
import { describeProblem } from '../gate/problem.ts';
import { type Checked, type CheckRequest, checkChange } from '../run/check/check.ts';
import { count, oneLine, shortId } from '../system/wording.ts';
import { type CommonFlags, EXIT, perform, repositoryCommand } from './command.ts';
import { evidenceFlag, separatedBy, validationFlags } from './flags.ts';

interface CheckFlags extends CommonFlags, CheckRequest {
  skipGuards?: string[];
}

function guardNames(text: string, earlier?: string[]): string[] {
  const names = separatedBy(/,/)(text, earlier).map((name) => name.trim().toLowerCase());
  const unknown = names.find((name) => !GUARD_NAMES.includes(name));
  if (unknown === undefined) return names;
  throw new InvalidArgumentError(
    `No guard is called ${oneLine(unknown)}. They are ${GUARD_NAMES.join(', ')}.`,
  );
}

export function checkLines({ verdict, problems, validation, evidence, diffstat, base }: Checked): string[] {
  return [
    ...problems.flatMap((problem) => [
      describeProblem(problem),
      ...(problem.output ? [problem.output.trimEnd()] : []),
    ]),
    ...(validation ? [`Validation: ${validation}`] : []),
    ...(evidence ? [`Evidence: ${describeEvidence(evidence)}`] : []),
    `${verdict}: ${count(diffstat.files, 'file')} since ${shortId(base)}, ${count(problems.length, 'problem')}.`,
  ];
}

export function withRangeFlags(command: Command): Command {
  command
    .option('--base <ref>', 'take the commits since this branched off (default: the uncommitted changes)')
    .option('--working-tree', 'with --base, take uncommitted changes in too')
    .option('--no-validate', 'run the static guards alone');
  for (const flag of [evidenceFlag(), ...validationFlags()]) command.addOption(flag);
  return command;
}

function checkCommand(): Command {
  const description =
    'Run the gate on commits or on the working tree, and commit nothing. Exits with 1 unless it passes.';
  const command = withRangeFlags(
    repositoryCommand('check', description, 'ratchet check --base main --no-validate'),
  )
    .option('--guards <a,b>', `run only these of: ${GUARD_NAMES.join(', ')}`, guardNames)
    .option('--skip-guards <a,b>', 'run all guards but these', guardNames);
  return command.action((flags: CheckFlags) =>
    perform(flags, async ({ caller, output }) => {
      const guards = (flags.guards ?? GUARD_NAMES).filter((name) => !flags.skipGuards?.includes(name));
      const checked = await checkChange(caller, { ...flags, guards });
      output.result(checked, checkLines(checked));
      return checked.verdict === 'passed' ? EXIT.finished : EXIT.failed;
    }),
  );
}

export const commands: Command[] = [checkCommand()];
