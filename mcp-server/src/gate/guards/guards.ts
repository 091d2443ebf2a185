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
import { taste } from './taste.ts';
import { earlyExit } from './tests/early-exit.ts';
import { examples } from './tests/examples.ts';
import { hardCoding } from './tests/hard-coding.ts';
import { loosenedChecks } from './tests/loosened-checks.ts';
import { suppressions } from './tests/suppressions.ts';
import { testData } from './tests/test-data.ts';
import { testDetection } from './tests/test-detection.ts';
import { weakenedTests } from './tests/weakened-tests.ts';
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
