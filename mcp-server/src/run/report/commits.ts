import { RUN_TRAILER } from '../../gate/message.ts';
import { type CommitFacts, factsOfCommits, patchesOf } from '../../git/batches.ts';
import type { Excerpt, ReportedCommit } from '../../report/report.ts';
import { shortId } from '../../system/wording.ts';
import type { Run } from '../run.ts';
import { excerptOf } from './excerpts.ts';
import { commitsOf } from './runs.ts';
import type { StandingOf } from './standing.ts';

const OURS = 'Ratchet-';
/** The visit has these in more detail. */
const LEFT_OUT: string[] = [RUN_TRAILER, 'Ratchet-Evidence', 'Ratchet-Functions'];

function factsIn(facts: CommitFacts | undefined): ReportedCommit['facts'] {
  return (facts?.trailers ?? [])
    .filter(([key]) => key.startsWith(OURS) && !LEFT_OUT.includes(key))
    .map(([key, value]) => [key.slice(OURS.length), value]);
}

export async function readCommits(
  run: Run,
  standingOf: StandingOf,
  diffLines: number,
): Promise<ReportedCommit[]> {
  const facts = await factsOfCommits(run.repo, commitsOf(run));
  const diffs = new Map<string, Excerpt | undefined>();
  for await (const [commit, lines] of patchesOf(run.repo, [...facts.keys()]))
    diffs.set(commit, excerptOf(lines, diffLines));
  return run.state.visits.flatMap((visit) => {
    const { commit, subject = '', target, why, diffstat, evidence, usage, task, migration } = visit;
    if (!commit) return [];
    const standing = standingOf(commit);
    const undo = standing === 'kept' ? `ratchet undo ${shortId(commit)}` : undefined;
    const fromGit = { standing, undo, facts: factsIn(facts.get(commit)), diff: diffs.get(commit) };
    return { commit, subject, target, why, diffstat, evidence, usage, task, migration, ...fromGit };
  });
}
