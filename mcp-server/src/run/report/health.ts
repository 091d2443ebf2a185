import { join } from 'node:path';
import * as z from 'zod';
import { buildKey } from '../../analysis/reading/build.ts';
import { entriesIn, factsOfCommits } from '../../git/batches.ts';
import { changesOfEach } from '../../git/objects.ts';
import type { Figures, Health, RunHealth } from '../../report/report.ts';
import { type Format, readStored, writeStored } from '../../system/stored.ts';
import type { Run } from '../run.ts';
import { added, Meter } from './figures.ts';
import { commitsOf, runsBefore } from './runs.ts';
import type { StandingOf } from './standing.ts';

const figuresSchema = z.object({ findings: z.number(), decisions: z.number(), lines: z.number() });
const measuredSchema = z.object({
  /** Figures are comparable only if the same code measured them by the same settings. */
  key: z.string(),
  before: figuresSchema,
  changes: z.array(z.object({ commit: z.string(), by: figuresSchema })),
});
type Measured = z.infer<typeof measuredSchema>;
const FORMAT: Format<Measured> = { version: 1, schema: measuredSchema };

/** The whole tree under its first commit, and what each commit changed; `undefined` if git has lost the first. */
async function measureRun(run: Run, meter: Meter): Promise<Omit<Measured, 'key'> | undefined> {
  const commits = commitsOf(run);
  const facts = await factsOfCommits(run.repo, commits);
  const base = facts.get(commits[0] ?? '')?.parent;
  if (!base) return undefined;
  const tree = await entriesIn(run.repo, base);
  const changed = await changesOfEach(run.repo, [...facts.keys()]);
  await meter.read([
    ...tree,
    ...[...changed.values()].flat().flatMap(({ before, after }) => [before, after]),
  ]);
  const changes = commits.map((commit) => {
    const side = (name: 'before' | 'after'): Figures =>
      meter.sum((changed.get(commit) ?? []).map((each) => each[name]));
    return { commit, by: added(side('after'), side('before'), -1) };
  });
  return { before: meter.sum(tree), changes };
}

async function measuredOnce(run: Run, meter: Meter): Promise<Measured | undefined> {
  const file = join(run.folder, 'health.json');
  const key = JSON.stringify([buildKey(), meter.yardstick, commitsOf(run).at(-1)]);
  const stored = readStored(file, FORMAT, () => undefined);
  if (stored?.key === key) return stored;
  const measured = await measureRun(run, meter);
  if (measured) writeStored(file, FORMAT, { key, ...measured });
  return measured && { key, ...measured };
}

async function healthOf(run: Run, meter: Meter, standingOf: StandingOf): Promise<RunHealth | undefined> {
  const measured = await measuredOnce(run, meter);
  if (!measured || measured.before.lines === 0) return undefined;
  const { before, changes } = measured;
  const steps: Figures[] = [];
  for (const { commit, by } of changes)
    if (standingOf(commit) !== 'undone') steps.push(added(steps.at(-1) ?? before, by));
  return { run: run.id, startedAt: run.charter.startedAt, before, after: steps.at(-1) ?? before, steps };
}

/** Earlier runs are measured by this one's settings. A person's commits during a run are not put down to it. */
export async function readHealth(run: Run, standingOf: StandingOf): Promise<Health> {
  const { exclude, thresholds } = run.charter.options;
  const meter = new Meter(run.caller, { exclude, thresholds });
  const earlier: RunHealth[] = [];
  for (const each of runsBefore(run)) {
    const health = await healthOf(each, meter, standingOf);
    if (health) earlier.push(health);
  }
  return { earlier, current: await healthOf(run, meter, standingOf) };
}
