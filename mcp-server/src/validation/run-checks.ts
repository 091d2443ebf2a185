import { join } from 'node:path';
import type { Variables } from '../system/environment.ts';
import { statOf } from '../system/files.ts';
import { hasProcessGroups } from '../system/process-tree.ts';
import { runProcess } from '../system/run-process.ts';
import { digest } from './digest.ts';
import { dropBytecodeOf, validationVariables } from './environment.ts';
import { failuresBeyond, judge, type Outcome } from './outcome.ts';
import { readResults } from './results/read.ts';

const DEFAULT_SILENCE_SECONDS = 300;
const FIRST_RUN_SECONDS = 3600;
const LEAST_TOTAL_SECONDS = 120;
const BASELINE_MULTIPLE = 10;

/** How to run the checks, and where to tell of it. */
export interface Checks {
  command: string;
  baseline?: Outcome;
  validationTimeout?: number;
  silenceTimeout?: number;
  logFolder: string;
  signal?: AbortSignal;
  onStart?: (command: string, onCopy: boolean) => void;
  onOutput?: (chunk: Buffer) => void;
}

export interface Place {
  cwd: string;
  onCopy: boolean;
  variables?: Variables;
  /** Files that may be reports of the run that has just ended. */
  reports(): Promise<string[]>;
}

function totalSeconds({ validationTimeout, baseline }: Checks, { onCopy }: Place): number {
  if (validationTimeout) return validationTimeout;
  // A copy may have to build from nothing, which a baseline in the checkout did not.
  if (!baseline || (onCopy && !baseline.onCopy)) return FIRST_RUN_SECONDS;
  return Math.max(LEAST_TOTAL_SECONDS, Math.ceil(baseline.seconds * BASELINE_MULTIPLE));
}

function freshLog(folder: string): string {
  for (let number = 1; ; number++) {
    const log = join(folder, number === 1 ? 'validation.log' : `validation-${number}.log`);
    if (!statOf(log)) return log;
  }
}

export async function runOnce(checks: Checks, place: Place): Promise<Outcome> {
  const { command, signal, onOutput } = checks;
  const { cwd, onCopy } = place;
  const log = freshLog(checks.logFolder);
  dropBytecodeOf(cwd);
  checks.onStart?.(command, onCopy);
  const startedAt = Date.now();
  const { exitCode, limit, seconds, logCut } = await runProcess({
    // One pipe keeps the two streams in the order in which they were written.
    command: hasProcessGroups ? `exec 2>&1; ${command}` : command,
    cwd,
    log,
    variables: { ...validationVariables(), ...place.variables },
    silenceSeconds: checks.silenceTimeout ?? DEFAULT_SILENCE_SECONDS,
    totalSeconds: totalSeconds(checks, place),
    signal,
    onOutput,
  });
  const read = await readResults(log, { cwd, startedAt, written: await place.reports() });
  // Counts from a log with its middle missing would be wrong.
  const results = logCut ? undefined : read.results;
  return {
    command,
    exitCode,
    limit,
    seconds,
    results,
    noTests: read.noTests,
    digest: await digest(log, results),
    log,
    onCopy,
    flaky: [],
  };
}

/** A failure is run once more before it counts. A hang is not, since that would double its cost. */
export async function runChecks(checks: Checks, place: Place): Promise<Outcome> {
  const first = await runOnce(checks, place);
  if (first.limit || judge(first, checks.baseline) !== 'failed') return first;
  const second = await runOnce(checks, place);
  const recovered = judge(second, checks.baseline) !== 'failed';
  const named = recovered || second.results ? failuresBeyond(first, second) : [];
  return { ...second, flaky: named.length === 0 && recovered ? [checks.command] : named };
}
