import { basename, dirname } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import type { Report } from '../../report/report.ts';
import type { Caller } from '../caller.ts';
import { heldFile, waitingHeld } from '../held/store.ts';
import { readCommits } from './commits.ts';
import { excerptOfFile, linesForEach } from './excerpts.ts';
import { readHealth } from './health.ts';
import { readMigrations } from './migrations.ts';
import { commitsOf, findRun } from './runs.ts';
import { readSetbacks, withDiffs } from './setbacks.ts';
import { readStandings } from './standing.ts';

/** A linked worktree's own folder may have any name. */
function projectName({ root, commonDir }: Repository): string {
  return basename(basename(commonDir) === '.git' ? dirname(commonDir) : root);
}

/** Reads a run of any worktree, by default the latest. It takes no lock, so the run may still be going. */
export async function gatherReport(caller: Caller, name?: string): Promise<Report> {
  const run = findRun(caller, name);
  const [standingOf, setbacks] = await Promise.all([readStandings(caller.repo), readSetbacks(run)]);
  const waiting = waitingHeld(caller).sort((a, b) => Number(b.run === run.id) - Number(a.run === run.id));
  const rejected = setbacks.flatMap(({ attempts }) => attempts);
  const diffLines = linesForEach(commitsOf(run).length + waiting.length + rejected.length);
  const commits = await readCommits(run, standingOf, diffLines);
  return {
    project: projectName(caller.repo),
    madeAt: new Date().toISOString(),
    summary: run.summary(),
    held: waiting.map(({ id, run: heldBy, summary, why, files, problems, diffstat, evidence }) => ({
      ...{ id, run: heldBy, summary, why, files, problems, diffstat, evidence },
      diff: excerptOfFile(heldFile(caller, id, 'diff'), diffLines),
    })),
    commits: commits.filter(({ task }) => !task),
    bookkeeping: commits.filter(({ task }) => task),
    setbacks: setbacks.map((setback) => withDiffs(run, setback, diffLines)),
    health: await readHealth(run, standingOf),
    migrations: await readMigrations(run),
  };
}
