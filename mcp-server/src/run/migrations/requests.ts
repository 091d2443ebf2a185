import { describeProblem } from '../../gate/problem.ts';
import { readStatus } from '../../git/status.ts';
import { afterApproval, powersAsked } from '../../migrations/approval.ts';
import { diagnose } from '../../migrations/doctor.ts';
import type { Feedback } from '../../migrations/planning.ts';
import { feedbackWrites, manifestWrite, skipWrites, startWrites } from '../../migrations/records.ts';
import { migrationName } from '../../migrations/routing.ts';
import {
  type Home,
  isInFolder,
  type Migration,
  namesIn,
  type Place,
  placeOf,
  requireMigration,
} from '../../migrations/store.ts';
import { MAX_TEXT_LENGTH, type Settings } from '../../settings/schema.ts';
import { scheduleTime } from '../../system/clock.ts';
import { RatchetError } from '../../system/errors.ts';
import { listed, oneLine } from '../../system/wording.ts';
import { withCheckout } from '../access.ts';
import type { Caller } from '../caller.ts';
import { closeRun } from '../close.ts';
import { askPerson, openRunOf, requireNoAttempt, runWithNoTargets } from '../errand.ts';
import { findValidation } from '../find-validation.ts';
import { optionsOf } from '../options.ts';
import { isSomeoneElses } from '../owner.ts';
import { whyOffBranch } from '../ready.ts';
import type { Run } from '../run.ts';
import { requireHome } from './home.ts';
import { type Entry, record } from './task.ts';

// What a person asks of a migration. Each is one commit of its files.

export interface Recorded {
  name: string;
  folder: string;
  commit?: string;
}

export interface Asked {
  /** Leave a run open, whose steps plan the migration. */
  goOn?: boolean;
  settings?: Settings;
}

function runFor(caller: Caller, home: Home, only: string, { settings = {} }: Asked): Promise<Run> {
  return runWithNoTargets(
    caller,
    (project) => ({
      options: {
        ...optionsOf(settings, project),
        maxRefactors: 0,
        migrations: { dir: home.dir, work: 'planning', only },
      },
      // Planning runs no checks, so a project that has none yet can still be planned for.
      validation: findValidation(project) ?? { command: '', packages: [] },
    }),
    settings,
  );
}

async function commit(run: Run, place: Place, entryOf: () => Omit<Entry, 'migration'>): Promise<Recorded> {
  const status = await readStatus(run.repo);
  const off = whyOffBranch(status, run.charter.branch);
  if (off) throw off;
  const edited = status.changes.map(({ path }) => path).filter((path) => isInFolder(place, path));
  if (edited.length > 0)
    throw new RatchetError(
      'uncommitted-work',
      `${listed(edited, 3)} has uncommitted changes.`,
      'Commit or stash them, and try again.',
    );
  const { commit, problems } = await record(run, status, place, entryOf());
  if (commit) return { name: place.name, folder: place.folder, commit };
  throw new RatchetError(
    'not-recorded',
    `It could not be committed. ${problems.map(describeProblem).join(' ')}`,
    'Mend that, and try again.',
  );
}

function onMigration(
  caller: Caller,
  home: Home,
  place: Place,
  asked: Asked,
  entryOf: () => Omit<Entry, 'migration'>,
): Promise<Recorded> {
  return withCheckout(
    caller,
    (current) => isSomeoneElses(caller, current),
    async (current) => {
      let open = await openRunOf(caller, current);
      requireNoAttempt(open);
      const scope = open?.charter.options.migrations;
      if (open && scope?.work === 'planning') open = void (await closeRun(open, DONE));
      else if (open && asked.goOn && (scope?.work !== 'all' || (scope.only ?? place.name) !== place.name))
        throw new RatchetError(
          'run-open',
          `Run ${open.id} is open, and would not plan this migration.`,
          'Call run_finish, and try again.',
        );
      const run = open ?? (await runFor(caller, home, place.name, asked));
      let recorded: Recorded | undefined;
      try {
        recorded = await commit(run, place, entryOf);
        return recorded;
      } finally {
        if (!open && !(recorded && asked.goOn)) await closeRun(run, DONE);
      }
    },
  );
}

const DONE = { reason: 'stopped', message: 'What was asked of the migration is recorded.' } as const;

function requireText(text: string | undefined, what: string): string {
  if (text?.trim() && text.length <= MAX_TEXT_LENGTH) return text.trim();
  throw new RatchetError(
    'usage',
    `${what} is missing, or longer than ${MAX_TEXT_LENGTH} characters.`,
    'Say it in a few sentences.',
  );
}

function requireLive(home: Home, name: string): Migration {
  const migration = requireMigration(home, name);
  const { status } = migration.manifest;
  if (status !== 'done' && status !== 'skipped') return migration;
  throw new RatchetError(
    'migration-over',
    `The migration ${migration.name} is ${status}.`,
    'Start a new one.',
  );
}

export function startMigration(
  caller: Caller,
  given: { name?: string; goal?: string },
  asked: Asked,
): Promise<Recorded> {
  const home = requireHome(caller);
  const goal = requireText(given.goal, 'The goal');
  const place = placeOf(home, migrationName(given.name ?? goal, given.name ? [] : namesIn(home)));
  return onMigration(caller, home, place, asked, () => {
    if (namesIn(home).some((name) => name.toLowerCase() === place.name))
      throw new RatchetError(
        'migration-exists',
        `${place.folder} exists.`,
        'Refine that migration, or choose another name.',
      );
    return {
      what: 'start',
      summary: 'start a plan',
      why: goal,
      writes: startWrites(place, goal, true, scheduleTime()),
    };
  });
}

export function refineMigration(
  caller: Caller,
  name: string,
  given: Partial<Feedback>,
  asked: Asked,
): Promise<Recorded> {
  const home = requireHome(caller);
  const feedback = { text: requireText(given.text, 'The feedback'), source: given.source ?? 'message' };
  return onMigration(caller, home, requireLive(home, name), asked, () => ({
    what: 'feedback',
    summary: "record a person's feedback",
    why: feedback.text,
    writes: feedbackWrites(requireLive(home, name), feedback, scheduleTime()),
  }));
}

export function skipMigration(caller: Caller, name: string, reason: string | undefined): Promise<Recorded> {
  const home = requireHome(caller);
  const why = reason?.trim() ? requireText(reason, 'The reason') : 'A person did not want it.';
  return onMigration(caller, home, requireLive(home, name), {}, () => ({
    what: 'skip',
    summary: 'give the migration up',
    why,
    writes: skipWrites(home, requireLive(home, name), why, scheduleTime()),
  }));
}

/** Lets a migration go on at once, with the commands and interface changes that its plan asks for now. */
export async function approveMigration(caller: Caller, name: string): Promise<Recorded> {
  const home = requireHome(caller);
  const migration = requireLive(home, name);
  const fault = diagnose(migration).find(({ blocks }) => blocks);
  if (fault)
    throw new RatchetError(
      'bad-migration',
      `${fault.path}: ${fault.message}`,
      'Mend the plan, or refine it.',
    );
  const powers =
    migration.manifest.status === 'planning'
      ? { commands: [], interfaceChanges: [] }
      : powersAsked(migration);
  const allowing = [
    ...powers.commands.map((command) => `It may run \`${command}\`.`),
    ...powers.interfaceChanges.map((each) => `It may change or remove ${each}.`),
  ].join(' ');
  const by = await askPerson(caller, oneLine(`Let the migration ${migration.name} go on? ${allowing}`));
  if (!by)
    throw new RatchetError(
      'not-confirmed',
      `No person confirmed it, so ${migration.name} still waits.`,
      `Tell the user that \`ratchet migration review ${migration.name} --approve\` does so from a terminal.`,
    );
  return onMigration(caller, home, migration, {}, () => ({
    what: 'approve',
    summary: 'let the migration go on',
    why: `Approved ${by}. ${allowing}`,
    writes: manifestWrite(migration, afterApproval(requireLive(home, name).manifest, powers, scheduleTime())),
  }));
}
