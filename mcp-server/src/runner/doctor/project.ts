import { checkCanCommit } from '../../git/commits.ts';
import { readStatus } from '../../git/status.ts';
import type { Caller } from '../../run/caller.ts';
import { requireValidation } from '../../run/find-validation.ts';
import { migrationsDir } from '../../run/migrations/home.ts';
import { listMigrations } from '../../run/migrations/show.ts';
import { currentRun } from '../../run/owner.ts';
import { readProject } from '../../run/project.ts';
import { requirePosition } from '../../run/ready.ts';
import { showTaste } from '../../run/taste/show.ts';
import { validateNow } from '../../run/validate-now.ts';
import { loadSettings, settingsPath } from '../../settings/store.ts';
import { statOf } from '../../system/files.ts';
import { succeeded } from '../../system/run-process.ts';
import { listed } from '../../system/wording.ts';
import { canJudgeChanges, describeOutcome, type Outcome } from '../../validation/outcome.ts';
import { error, type Finding, note, ok } from './check.ts';

const NOT_FOUND = 127;
const NAME_ANOTHER = 'name another command with `ratchet init --validation-command`';

export async function checkRepository({ repo, signal }: Caller): Promise<Finding[]> {
  const { branch, head } = requirePosition(await readStatus(repo));
  await checkCanCommit(repo, head, signal);
  return [ok(`${repo.root}, on ${branch}`)];
}

export function checkSettings(caller: Caller): Finding[] {
  const { repo, notify } = caller;
  const warnings: Finding[] = [];
  const settings = loadSettings(repo, (warning) => warnings.push(note(warning, 'Mend or remove that key.')));
  migrationsDir(repo, settings, notify);
  const files = [settingsPath(repo, 'shared'), settingsPath(repo, 'private')].filter(statOf);
  const broken = listMigrations(caller).filter(({ status }) => status === 'invalid');
  return [
    ok(listed(files) || 'The defaults'),
    ...warnings,
    ...broken.map(({ name }) =>
      note(`The migration ${name} cannot be read.`, `See why: ratchet migration doctor ${name}`),
    ),
  ];
}

export async function checkTaste({ repo, notify }: Caller): Promise<Finding[]> {
  const { path = 'The default', problem, missingDimensions } = await showTaste(repo, undefined, notify);
  if (problem) return [error(problem, 'Edit the file that `ratchet taste` names.')];
  if (missingDimensions.length === 0) return [ok(path)];
  return [note(`${path} is of an older version.`, 'Run `ratchet taste --upgrade --with claude`, or codex.')];
}

function judged(outcome: Outcome, allowsRed: boolean): Finding {
  const described = describeOutcome(outcome);
  if (succeeded(outcome))
    return outcome.noTests
      ? note(`${described} ran no test, so most changes will be held.`, `Add tests, or ${NAME_ANOTHER}.`)
      : ok(described);
  if (outcome.limit)
    return error(
      `${outcome.command} was ended after ${outcome.limit.seconds} s. Its log is ${outcome.log}`,
      `Raise --${outcome.limit.kind === 'silence' ? 'silence' : 'validation'}-timeout with \`ratchet init\`, or ${NAME_ANOTHER}.`,
    );
  const message = `${described} fails. Its log is ${outcome.log}`;
  if (canJudgeChanges(outcome))
    return allowsRed
      ? note(message, 'Your settings let a run go on beside these failures. Mend them when you can.')
      : error(message, 'Mend the tests, or go on beside them: ratchet init --allow-red-baseline');
  const cure = outcome.exitCode === NOT_FOUND ? "Install the project's dependencies" : 'Mend what it names';
  return error(message, `${cure}, or ${NAME_ANOTHER}.`);
}

export async function checkValidation(caller: Caller, runs: boolean): Promise<Finding[]> {
  const project = await readProject(caller);
  const { command } = requireValidation(project);
  if (!runs) return [ok(`${command} (not run)`)];
  // Running the checks takes the checkout's lock, and they would see the edits of an open attempt.
  const current = currentRun(caller);
  if (current && !current.run.state.done)
    return [note(`${command} was not run, since a run is open.`, 'Try again when it has ended.')];
  caller.onEvent?.({ type: 'validation-started', message: `Running ${command}` });
  return [judged(await validateNow(caller, {}), project.settings.allowRedBaseline === true)];
}
