import * as z from 'zod';
import { sortChanges } from '../../gate/ownership.ts';
import type { Problem } from '../../gate/problem.ts';
import type { Status } from '../../git/status.ts';
import { stageOf, WRITING_STAGES } from '../../migrations/planning.ts';
import { stageWrites } from '../../migrations/records.ts';
import { isInFolder, placeOf, readPlanning, requireMigration } from '../../migrations/store.ts';
import { scheduleTime } from '../../system/clock.ts';
import { describeIssues } from '../../system/json.ts';
import { clip, oneLine } from '../../system/wording.ts';
import { targetLabel } from '../../targets/target.ts';
import { changeSchema } from '../attempt/answer.ts';
import { checkoutOf } from '../attempt/claims.ts';
import { closeAttempt } from '../attempt/end-visit.ts';
import { groundNow } from '../attempt/ground.ts';
import { reject, rejectOnLostGround } from '../attempt/reject.ts';
import { rollBack } from '../attempt/roll-back.ts';
import type { Run } from '../run.ts';
import type { Attempt, Task, Verdict } from '../state.ts';
import { classifySchema, plainAnswer, readySchema } from './answers.ts';
import { withdrawBookkeeping } from './bookkeeping.ts';
import { planEntry } from './classify.ts';
import { homeOf } from './home.ts';
import { editedPlan, planChanged } from './phase.ts';
import { deferral } from './readiness.ts';
import { judgeStage } from './stage.ts';
import { commitEntry, type Entry } from './task.ts';

const WHY_BYTES = 1000;

interface Answered<Kind extends Task['kind'] = Task['kind']> {
  run: Run;
  attempt: Attempt;
  task: Task & { kind: Kind };
  answer: Record<string, unknown>;
  status: Status;
  /** The changes that the attempt has claimed. */
  own: string[];
}

/** A commit, a rejection, or a line for the log where nothing is to be committed. */
type Outcome = Entry | Problem[] | string;

function classified({ run, attempt, task, answer }: Answered<'classify'>): Outcome {
  const { decision, why } = classifySchema.parse(answer);
  if (decision === 'needs-plan')
    return planEntry(run, attempt.target, why || 'A scout found that it needs a plan.');
  if (!task.outgrown) run.state.classified = run.state.cursor;
  return `${targetLabel(attempt.target)} needs no plan.`;
}

function judgedReady({ run, task, answer, status }: Answered<'ready'>): Outcome {
  const { ready, why } = readySchema.parse(answer);
  const edited = editedPlan(placeOf(homeOf(run), task.migration), status);
  if (edited) return [edited];
  if (ready !== 'yes')
    return deferral(requireMigration(homeOf(run), task.migration), ready, why || 'No reason was given.');
  run.state.ready = { migration: task.migration, name: task.phase };
  return `The phase ${task.phase} of ${task.migration} is ready.`;
}

async function planned({ run, attempt, task, answer, own }: Answered<'plan'>): Promise<Outcome> {
  const { stage } = task;
  const migration = requireMigration(homeOf(run), task.migration);
  const { status, awaitsPerson } = migration.manifest;
  if (status !== 'planning' || awaitsPerson || stageOf(readPlanning(migration)) !== stage)
    return [planChanged(`The stage ${stage} of ${migration.name} is no longer due.`)];
  const written = own.map((path) => path.slice(migration.folder.length + 1));
  const result = await judgeStage({ run, migration, stage, answer, written, base: attempt.ownership.base });
  if (Array.isArray(result)) return result;
  const writes = stageWrites(homeOf(run), migration, result, scheduleTime());
  const why = clip(oneLine(result.text), WHY_BYTES);
  return {
    migration: migration.name,
    what: stage,
    summary: `record the stage ${stage} (${result.outcome})`,
    why,
    writes,
  };
}

function strays({ run, task, own }: Answered): Problem[] {
  const place =
    task.kind === 'plan' && WRITING_STAGES.includes(task.stage) && placeOf(homeOf(run), task.migration);
  const mayWrite = (path: string): boolean =>
    place && isInFolder(place, path) && /\.md$/i.test(path) && !path.startsWith(`${place.folder}/.planning/`);
  const allowed = place ? `only Markdown in ${place.folder}, outside .planning` : 'nothing';
  return own
    .filter((path) => !mayWrite(path))
    .map((file) => ({
      code: 'outside-plan',
      file,
      message: `${file} changed, but this step may write ${allowed}.`,
      mend: 'Take that change back.',
    }));
}

async function outcomeOf(answered: Answered): Promise<Outcome> {
  const { task } = answered;
  try {
    if (task.kind === 'plan') return await planned({ ...answered, task });
    if (task.kind === 'ready') return judgedReady({ ...answered, task });
    return task.kind === 'classify' ? classified({ ...answered, task }) : [];
  } catch (error) {
    if (!(error instanceof z.ZodError)) throw error;
    const message = `The answer cannot be read: ${describeIssues(error)}.`;
    return [{ code: 'bad-answer', message, mend: 'End with one line of JSON, as the brief shows.' }];
  }
}

async function note(run: Run, attempt: Attempt, status: Status, message: string): Promise<Verdict> {
  await rollBack(run, attempt, { reason: 'Answered' }, { kind: 'same', status });
  run.state.lastVerdict = { verdict: 'noted', problems: [] };
  closeAttempt(run, attempt);
  run.record({ type: 'answered', message, first: attempt.first });
  return run.state.lastVerdict;
}

/** Takes the answer to a `classify`, `ready` or `plan` step. */
export async function answerTask(run: Run, attempt: Attempt, task: Task, given: unknown): Promise<Verdict> {
  const answer = plainAnswer(given);
  const claims = changeSchema.pick({ foreign: true }).safeParse(answer).data;
  for (;;) {
    await withdrawBookkeeping(run, attempt);
    const { ground } = await groundNow(run, attempt, claims);
    run.save();
    if (ground.kind === 'lost') return rejectOnLostGround(run, attempt, ground);
    const { status } = ground;
    const { own } = sortChanges(checkoutOf(run, status), attempt.ownership);
    const answered = { run, attempt, task, answer, status, own };
    const refused = strays(answered);
    const outcome = refused.length > 0 ? refused : await outcomeOf(answered);
    if (Array.isArray(outcome)) return reject(run, attempt, outcome);
    if (typeof outcome === 'string') return note(run, attempt, status, outcome);
    const verdict = await commitEntry(run, attempt, outcome);
    if (verdict) return verdict;
  }
}
