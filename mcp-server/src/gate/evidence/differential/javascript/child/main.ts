// The child in which old and new code run side by side.
import { readFileSync } from 'node:fs';
import type { Findings, Job } from '../job.ts';
import { Arena, tellParent } from './arena.ts';
import { exportReaders } from './exported-values.ts';
import { Search } from './search.ts';

/** In the arena's units of work, which are about one input each. */
const ROUND = 2000;
const SWEEP = 800;
const HISTORIES = 2000;
const MOST_ROUNDS = 3;

async function compare(job: Job): Promise<Findings> {
  const arena = new Arena(job);
  const findings: Findings = { seen: job.wanted.map(() => 0), inputs: 0, stops: {} };
  const hasGaps = (): boolean => job.wanted.some((bits, site) => bits & ~(findings.seen[site] ?? 0));

  const outer = new Search(arena, job, job.seeds, findings);
  await outer.replay(job.seeds);
  const readers = await exportReaders(arena, job.modules);
  await new Search(arena, job, readers, findings).replay(readers);
  for (const [site, bits] of arena.onLoad) findings.seen[site] = (findings.seen[site] ?? 0) | bits;
  await outer.trim();
  await outer.sweep(SWEEP);
  // What the first has found, for slips that need two changes.
  await outer.sweep(SWEEP);
  for (let round = 0; round < MOST_ROUNDS && (round === 0 || job.suspicious || hasGaps()); round++) {
    await outer.explore(ROUND);
    await outer.sweep(SWEEP / 2);
  }

  // Nearer to the change, where the tests' own calls leave something open.
  if (!findings.witness && (job.suspicious || hasGaps() || !outer.reachesChange)) {
    const inner = new Search(arena, job, job.innerSeeds, findings);
    await inner.replay(job.innerSeeds);
    await inner.sweep(SWEEP);
    await inner.explore(ROUND);
  }
  await outer.exercise(HISTORIES);
  return findings;
}

const { exit, reallyExit } = process as NodeJS.Process & { reallyExit: unknown };

function end(line: string, code: number): void {
  tellParent(line);
  Object.assign(process, { reallyExit }).removeAllListeners('exit');
  exit(code);
}

compare(JSON.parse(readFileSync(process.argv[2] as string, 'utf8'))).then(
  (findings) => end(JSON.stringify(findings), 0),
  (error) => end(`failed: ${Object(error).stack}`, 1),
);
