import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import * as z from 'zod';
import { type Problem, problemSchema } from '../../gate/problem.ts';
import type { RejectedAttempt, Setback } from '../../report/report.ts';
import { type Visit, visitSchema } from '../../report/summary.ts';
import { statOf } from '../../system/files.ts';
import { parseOrUndefined } from '../../system/json.ts';
import { clip } from '../../system/wording.ts';
import { targetLabel } from '../../targets/target.ts';
import type { Run } from '../run.ts';
import { excerptOfFile } from './excerpts.ts';

const SECRET = 'secret-added';
const PROBLEMS_KEPT = 10;
const MESSAGE_BYTES = 2000;
const OUTPUT_BYTES = 2000;

/** The number of the visit's first attempt, which tells apart the events of jobs. An older run has none, and no jobs. */
const first = z.number().default(0);

const eventSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('attempt-rejected'),
    first,
    attempt: z.number(),
    problems: z.array(problemSchema),
  }),
  z.object({ type: z.literal('answered'), first }),
  visitSchema.extend({ type: z.literal('visit-ended'), first }),
]);

/** A line that a crash tore is passed over. */
async function* eventsIn(file: string): AsyncGenerator<z.infer<typeof eventSchema>> {
  for await (const line of createInterface({ input: createReadStream(file), crlfDelay: Infinity })) {
    const parsed = eventSchema.safeParse(parseOrUndefined(line));
    if (parsed.success) yield parsed.data;
  }
}

function shortened(problems: Problem[]): Problem[] {
  const kept = problems.filter(({ code }, index) => index < PROBLEMS_KEPT || code === SECRET);
  return kept.map((problem) => ({
    ...problem,
    message: clip(problem.message, MESSAGE_BYTES),
    output: problem.output && clip(problem.output, OUTPUT_BYTES),
  }));
}

function setbackIn(visit: Visit, rejected: RejectedAttempt[]): Setback[] {
  const { target, outcome, why, commit, snapshot, usage, problems } = visit;
  const wentBadly = outcome === 'failed' || outcome === 'gave-up' || (outcome === 'interrupted' && snapshot);
  if (!wentBadly && rejected.length === 0) return [];
  const attempts = rejected.length === 0 && problems ? [{ problems: shortened(problems) }] : rejected;
  return [{ target, outcome, why, commit, snapshot, usage, attempts }];
}

/** The stored visit has its usage, which its event lacks. */
function withUsage({ state }: Run, ended: Visit): Visit {
  const stored = ended.snapshot
    ? state.visits.find(({ snapshot }) => snapshot === ended.snapshot)
    : undefined;
  return { ...ended, usage: stored?.usage };
}

function wasMended({ outcome }: Setback): boolean {
  return outcome === 'committed' || outcome === 'answered';
}

/** From the events, since the summary keeps no rejection that was mended. What stayed out comes first. */
export async function readSetbacks(run: Run): Promise<Setback[]> {
  const file = join(run.folder, 'events.jsonl');
  if (!statOf(file)) return run.state.visits.flatMap((visit) => setbackIn(visit, []));
  const setbacks: Setback[] = [];
  const byVisit = new Map<number, RejectedAttempt[]>();
  for await (const event of eventsIn(file)) {
    const rejected = byVisit.get(event.first) ?? [];
    if (event.type === 'attempt-rejected') {
      byVisit.set(event.first, [...rejected, { number: event.attempt, problems: shortened(event.problems) }]);
      continue;
    }
    if (event.type === 'visit-ended') setbacks.push(...setbackIn(withUsage(run, event), rejected));
    // A step that only asks something ends with no visit.
    else if (rejected.length > 0)
      setbacks.push({ target: "A scout's answer", outcome: 'answered', attempts: rejected });
    byVisit.delete(event.first);
  }
  for (const open of [run.state.attempt ?? [], run.state.out ?? []].flat()) {
    const attempts = byVisit.get(open.first) ?? byVisit.get(0);
    if (attempts) setbacks.push({ target: targetLabel(open.target), outcome: 'open', attempts });
  }
  return setbacks.sort((a, b) => Number(wasMended(a)) - Number(wasMended(b)));
}

/** Once a secret was found in a visit, none of its diffs is copied into a page that may be passed on. */
export function withDiffs(run: Run, setback: Setback, diffLines: number): Setback {
  if (setback.attempts.some(({ problems }) => problems.some(({ code }) => code === SECRET))) return setback;
  const attempts = setback.attempts.map((attempt) => ({
    ...attempt,
    diff: excerptOfFile(join(run.folder, 'attempts', String(attempt.number), 'change.diff'), diffLines),
  }));
  return { ...setback, attempts };
}
