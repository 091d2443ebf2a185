import type { Problem } from '../problem.ts';
import type { Proposal } from '../proposal.ts';
import { conflictMarkers } from './conflict-markers.ts';
import { debugLeftovers } from './debug-leftovers.ts';
import type { Guard } from './guard.ts';
import { health } from './health.ts';
import { allowingForInterface } from './interface/following.ts';
import { publicInterface } from './interface.ts';
import { protectedFiles } from './protected.ts';
import { reach } from './reach.ts';
import { refused } from './refused.ts';
import { secrets } from './secrets.ts';
import { shard } from './shard.ts';
import { size } from './size.ts';
import { earlyExit } from './suite/early-exit.ts';
import { examples } from './suite/examples.ts';
import { hardCoding } from './suite/hard-coding.ts';
import { loosenedChecks } from './suite/loosened-checks.ts';
import { suppressions } from './suite/suppressions.ts';
import { testData } from './suite/test-data.ts';
import { testDetection } from './suite/test-detection.ts';
import { weakenedTests } from './suite/weakened-tests.ts';
import { taste } from './taste.ts';
import { textFormat } from './text-format.ts';

const GUARDS: Record<string, Guard> = {
  tests: weakenedTests,
  examples,
  'test-data': testData,
  config: loosenedChecks,
  suppressions,
  'hard-coding': hardCoding,
  'test-detection': testDetection,
  'early-exit': earlyExit,
  'text-format': textFormat,
  protected: protectedFiles,
  size,
  reach,
  shard,
  interface: publicInterface,
  conflicts: conflictMarkers,
  secrets,
  debug: debugLeftovers,
  health,
  taste,
  refused,
};

export const GUARD_NAMES: string[] = Object.keys(GUARDS);

export async function runGuards(proposal: Proposal, names: string[] = GUARD_NAMES): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [name, guard] of Object.entries(GUARDS))
    if (names.includes(name)) problems.push(...(await guard(proposal)));
  return allowingForInterface(problems, proposal);
}
