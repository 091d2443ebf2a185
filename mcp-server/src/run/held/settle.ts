import { resolveCommit } from '../../git/objects.ts';
import { RatchetError } from '../../system/errors.ts';
import { oneLine } from '../../system/wording.ts';
import { withCheckout } from '../access.ts';
import { endVisit, visitOf } from '../attempt/end-visit.ts';
import { rollBack } from '../attempt/roll-back.ts';
import { decide } from '../attempt/submit.ts';
import type { Caller } from '../caller.ts';
import { closeRun } from '../close.ts';
import { askPerson, openRunOf, requireNoAttempt, runWithNoTargets } from '../errand.ts';
import { requireValidation } from '../find-validation.ts';
import { isSomeoneElses } from '../owner.ts';
import type { Run } from '../run.ts';
import type { Verdict } from '../state.ts';
import { rememberRefusal } from '../taste/learn.ts';
import { openFollowUp } from './follow-up.ts';
import { type Held, requireWaiting, settleHeld } from './store.ts';

type Choice = Pick<Held['rules']['options'], 'model' | 'effort'>;

/** Under the rules that held the change, and with no other work. */
function runFor(caller: Caller, { rules }: Held, choice: Choice = {}): Promise<Run> {
  const { migrations } = rules.options;
  return runWithNoTargets(caller, (project) => ({
    options: {
      ...rules.options,
      ...choice,
      jobs: undefined,
      migrations: migrations && { ...migrations, work: 'none' },
    },
    validation: project.settings.validationCommand ? requireValidation(project) : rules.validation,
  }));
}

/** Once a person has decided, the run asks for no tests and no mend of that change. */
async function callOffFollowUp(run: Run, { id }: Held): Promise<void> {
  const { state } = run;
  if (state.followUp?.held === id) state.followUp = undefined;
  if (state.attempt?.followUp?.held === id) {
    const { snapshot } = await rollBack(run, state.attempt, { reason: 'Interrupted' });
    await endVisit(run, state.attempt, visitOf(state.attempt, { outcome: 'interrupted', snapshot }));
  }
  run.save();
}

function withHeld<T>(
  caller: Caller,
  id: string,
  work: (held: Held, open: Run | undefined) => Promise<T>,
): Promise<T> {
  return withCheckout(
    caller,
    (current) => isSomeoneElses(caller, current),
    async (current) => {
      const held = requireWaiting(caller, id);
      const open = await openRunOf(caller, current);
      if (open) await callOffFollowUp(open, held);
      return work(held, open);
    },
  );
}

const SETTLED = { reason: 'stopped', message: 'The held change was dealt with.' } as const;

async function confirmed(caller: Caller, { id, summary, problems }: Held): Promise<string> {
  const doubts = problems.map(({ message }) => message).join(' ');
  const by = await askPerson(caller, oneLine(`Commit "${summary}"? ${doubts}`));
  if (by) return by;
  throw new RatchetError(
    'not-confirmed',
    `No person confirmed it, so the held change ${id} still waits.`,
    `Tell the user that \`ratchet review accept ${id}\` accepts it from a terminal, once no run is open.`,
  );
}

/** Sends a held change through the gate on today's code, with a person's yes in place of what was missing. */
export async function acceptHeld(caller: Caller, id: string): Promise<Verdict> {
  const note = await confirmed(caller, requireWaiting(caller, id));
  return withHeld(caller, id, async (held, open) => {
    requireNoAttempt(open);
    const run = open ?? (await runFor(caller, held));
    try {
      const attempt = await openFollowUp(run, held, { held: held.id, stage: 'accept', note });
      return await decide(run, attempt, { answer: { summary: held.summary, why: held.why } });
    } finally {
      await (open ? callOffFollowUp(run, held) : closeRun(run, SETTLED));
    }
  });
}

/** Opens an attempt with the held change's edits, for an agent to mend and send through the gate. */
export function mendHeld(
  caller: Caller,
  id: string,
  note: string | undefined,
  choice?: Choice,
): Promise<{ run: string; id: string }> {
  return withHeld(caller, id, async (held, open) => {
    requireNoAttempt(open);
    const run = open ?? (await runFor(caller, held, choice));
    try {
      await openFollowUp(run, held, { held: held.id, stage: 'mend', note });
      return { run: run.id, id: held.id };
    } catch (error) {
      await (open ? callOffFollowUp(run, held) : closeRun(run, SETTLED));
      throw error;
    }
  });
}

/** Its snapshot stays, so that even this can be taken back. */
export function dropHeld(
  caller: Caller,
  id: string,
  reason: string | undefined,
): Promise<Pick<Held, 'id' | 'ref'>> {
  return withHeld(caller, id, async (held) => {
    if (await resolveCommit(caller.repo, held.ref))
      await rememberRefusal(caller.repo, held.ref, {
        id: held.id,
        how: 'dropped',
        summary: held.summary,
        reason,
      });
    settleHeld(caller, held, { status: 'dropped', reason });
    return { id: held.id, ref: held.ref };
  });
}
