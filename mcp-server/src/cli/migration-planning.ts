import { closingLines } from '../report/closing.ts';
import { endedWell } from '../report/summary.ts';
import type { Asked, Recorded } from '../run/migrations/requests.ts';
import { showMigration } from '../run/migrations/show.ts';
import { chooseModelAgent } from '../runner/agents.ts';
import { driveOpenRun } from '../runner/drive.ts';
import { definedSettings, type Settings } from '../settings/schema.ts';
import { EXIT, type Session } from './command.ts';
import { standingLine } from './migration-lines.ts';

const AGENT_SECONDS = 1800;

/** Records a request, and has an agent do the planning that follows. With none, the next run does it. */
export async function recordAndPlan(
  { caller, output }: Session,
  flags: Settings,
  request: (asked: Asked) => Promise<Recorded>,
): Promise<number> {
  const agent = chooseModelAgent(caller, flags);
  const { name, commit } = await request({ goOn: agent !== undefined, settings: definedSettings(flags) });
  const summary =
    agent && (await driveOpenRun(caller, { agent, timeoutSeconds: AGENT_SECONDS, sleepSeconds: 0 }));
  const migration = showMigration(caller, name);
  const failed = summary?.done && !endedWell(summary.done) ? [summary.done.message] : [];
  output.result({ commit, migration, run: summary }, [
    ...failed,
    ...(summary ? closingLines(summary) : ['It is recorded. The next run with an agent plans it.']),
    standingLine(migration),
  ]);
  if (summary?.done?.reason === 'interrupted') return EXIT.interrupted;
  return summary && migration.status === 'planning' ? EXIT.failed : EXIT.finished;
}
