import type { Guard } from '../guard.ts';
import { earlyExit } from './early-exit.ts';
import { examples } from './examples.ts';
import { hardCoding } from './hard-coding.ts';
import { loosenedChecks } from './loosened-checks.ts';
import { suppressions } from './suppressions.ts';
import { testData } from './test-data.ts';
import { testDetection } from './test-detection.ts';
import { weakenedTests } from './weakened-tests.ts';

export const TEST_GUARDS: Record<string, Guard> = {
  tests: weakenedTests,
  examples,
  'test-data': testData,
  config: loosenedChecks,
  suppressions,
  'hard-coding': hardCoding,
  'test-detection': testDetection,
  'early-exit': earlyExit,
};
