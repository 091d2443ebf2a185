import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { howItEnded, runProcess } from '../../../../system/run-process.ts';
import type { Bench } from '../../bench.ts';
import { bundleOwn } from './bundles.ts';
import { type Findings, IN_NEW_CODE, type Job } from './job.ts';

const MOST_STARTS = 3;
const SILENCE_SECONDS = 10;
const TOTAL_SECONDS = 180;
const HEAP_MEGABYTES = 512;

/** It may read, and no more: no file is written, and no process, thread or addon started. */
function confinement(): string[] {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  return [flag, '--allow-fs-read=*', '--no-warnings', `--max-old-space-size=${HEAP_MEGABYTES}`];
}

/**
 * The child prints each run's number before it, and its findings last. It is deterministic, so after
 * a run that hangs or exhausts memory it starts again and leaves that one out. A string says why it failed.
 */
export async function runChild(bench: Bench, job: Omit<Job, 'fatal'>): Promise<Findings | string> {
  const child = await bundleOwn('child', bench.scratch);
  const input = join(bench.scratch, 'javascript-job.json');
  const fatal: number[] = [];
  let unsteady: string | undefined;
  for (;;) {
    writeFileSync(input, JSON.stringify({ ...job, fatal }));
    const result = await runProcess({
      command: [process.execPath, ...confinement(), child, input],
      cwd: bench.folder,
      log: join(bench.logFolder, 'javascript-differential.log'),
      variables: { ...bench.variables, NODE_OPTIONS: undefined, NODE_V8_COVERAGE: undefined },
      silenceSeconds: SILENCE_SECONDS,
      totalSeconds: TOTAL_SECONDS,
      signal: bench.signal,
    });
    const last = result.stdout.trimEnd().split('\n').at(-1) ?? '';
    if (last.startsWith('{') && last.endsWith('}')) return { unsteady, ...JSON.parse(last) };
    if (last.endsWith(IN_NEW_CODE)) unsteady = 'on one input only the old code ends within the limits';
    fatal.push(Number.parseInt(last, 10));
    if (fatal.length === MOST_STARTS || fatal.some(Number.isNaN) || result.limit?.kind === 'total')
      return unsteady ?? `the comparison ${howItEnded(result)}`;
  }
}
