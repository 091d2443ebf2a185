import { count, listed } from '../system/wording.ts';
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
  return [{ kind: 'Stopped', title, detail: done.message, command: 'ratchet status' }];
}

function ofMigration({ name, awaitingReview, reason, error }: MigrationProgress): Concern[] {
  if (error)
    return [
      {
        kind: 'Migration',
        title: `${name} cannot be read`,
        detail: error,
        command: 'ratchet migration doctor',
      },
    ];
  if (!awaitingReview) return [];
  const detail = reason ?? 'It goes on once a person has looked.';
  return [
    { kind: 'Migration', title: `${name} waits for review`, detail, command: 'ratchet migration list' },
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
