import type { Fault } from '../migrations/doctor.ts';
import type { MigrationLine, ShownMigration } from '../run/migrations/show.ts';
import { oneLine, printable } from '../system/wording.ts';

export const LIST_HEADER: string = [
  'slug',
  'status',
  'cursor',
  'awaiting_review',
  'last_touch',
  'cooldown',
  'reason',
].join('\t');

function row(cells: (string | undefined)[]): string {
  return cells.map((cell) => oneLine(cell ?? '') || '(none)').join('\t');
}

export function listRow(line: MigrationLine): string {
  const { name, status, phase, phaseFile, awaitingReview, lastTouch, cooldownUntil, reason } = line;
  return row([
    name,
    status,
    phaseFile ?? phase,
    awaitingReview ? 'yes' : 'no',
    lastTouch,
    cooldownUntil,
    reason,
  ]);
}

export function faultRow({ migration, severity, code, path, message }: Fault): string {
  return row([migration, severity, code, path, message]);
}

export function standingLine(line: MigrationLine): string {
  const { name, status, standing, phase, phasesDone, phaseCount, wakesAt, reason = '' } = line;
  const says = {
    due: 'is due',
    asleep: `wakes at ${wakesAt}`,
    'awaiting-person': `waits for a person. ${reason}`,
    blocked: `waits. ${reason}`,
    over: `is ${status}`,
  };
  const progress = [phase, phaseCount > 0 && `${phasesDone} of ${phaseCount} done`]
    .filter(Boolean)
    .join(', ');
  return oneLine(`Migration ${name}${progress && ` (${progress})`} ${says[standing]}`);
}

export function shownLines(shown: ShownMigration): string[] {
  const { plan, phases, asks, faults, folder } = shown;
  return [
    ...(plan ? [printable(plan)] : []),
    ...[
      ...phases.map(
        ({ file, done, effort }) =>
          `[${done ? 'x' : ' '}] ${folder}/${file}${effort ? ` (${effort} effort)` : ''}`,
      ),
      ...asks.commands.map((command) => `With a person's yes, it runs: ${command}`),
      ...asks.interfaceChanges.map(
        (name) => `With a person's yes, it changes or removes the export: ${name}`,
      ),
      ...faults.map(({ severity, path, message }) => `${severity}: ${path}: ${message}`),
    ].map((line) => printable(line).replaceAll('\n', ' ')),
    standingLine(shown),
  ];
}
