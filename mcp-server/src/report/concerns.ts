import { count, listed } from '../system/wording.ts';
import { quote } from '../validation/detect/shell.ts';
import type { MigrationProgress, Report } from './report.ts';
import { endedWell, type Summary } from './summary.ts';

/** Something for a person to do, other than to judge a held change. */
export interface Concern {
  kind: 'Stopped' | 'Migration' | 'Tests';
  title: string;
  detail: string;
  command?: string;
}

function ofEnding({ done }: Summary): Concern[] {
  if (!done || endedWell(done)) return [];
  const title = `The run stopped early (${done.reason.replaceAll('-', ' ')})`;
  const canGoOn = done.reason === 'interrupted' || done.reason === 'host-unavailable';
  return [
    {
      kind: 'Stopped',
      title,
      detail: done.message,
      command: canGoOn ? 'ratchet run --resume' : 'ratchet status',
    },
  ];
}

function ofMigration({ name, standing, reason, error }: MigrationProgress): Concern[] {
  if (standing !== 'awaiting-person') return [];
  return [
    {
      kind: 'Migration',
      title: `${name} ${error ? 'cannot be read' : 'waits for a person'}`,
      detail: error ?? reason ?? 'It goes on once it is approved.',
      command: `ratchet migration ${error ? 'doctor' : 'review'} ${name.startsWith('-') ? '-- ' : ''}${quote(name)}`,
    },
  ];
}

function ofTests(names: string[], what: string): Concern[] {
  const tests = [...new Set(names)];
  if (tests.length === 0) return [];
  return [{ kind: 'Tests', title: `${count(tests.length, 'test')} ${what}`, detail: listed(tests, 20) }];
}

export function concernsOf({ summary, migrations }: Report): Concern[] {
  return [
    ...ofEnding(summary),
    ...migrations.flatMap(ofMigration),
    ...ofTests(summary.knownFailures, 'failed before any change'),
    ...ofTests(summary.flakyTests, 'both failed and passed on the same code'),
  ];
}
