import { openRepository } from '../../git/repository.ts';
import type { Caller } from '../../run/caller.ts';
import type { Settings } from '../../settings/schema.ts';
import { loadSettings } from '../../settings/store.ts';
import { explain } from '../../system/errors.ts';
import { type Check, type Finding, failure, type Subject } from './check.ts';
import { checkGit, checkHosts, checkNode } from './programs.ts';
import { checkRepository, checkSettings, checkTaste, checkValidation } from './project.ts';
import { checkState } from './state.ts';

export interface DoctorRequest extends Omit<Caller, 'repo'> {
  /** With none, the working folder is tried, and it is no error that it lies in no repository. */
  folder?: string;
  validate: boolean;
  onCheck: (check: Check) => void;
}

type Examination = () => Finding[] | Promise<Finding[]>;

function chosenAgent(caller: Caller | undefined): Settings['with'] {
  try {
    return caller && loadSettings(caller.repo, () => undefined).with;
  } catch {
    return undefined;
  }
}

/** One subject's failure stops no other, except those that could only repeat it. */
export async function doctor({ folder, validate, onCheck, ...rest }: DoctorRequest): Promise<Check[]> {
  const checks: Check[] = [];
  const examine = async (subject: Subject, examination: Examination): Promise<boolean> => {
    const findings = await Promise.resolve()
      .then(examination)
      .catch((thrown) => [failure(thrown)]);
    rest.signal?.throwIfAborted();
    const found = findings.map((finding) => ({ subject, ...finding }));
    for (const check of found) onCheck(check);
    checks.push(...found);
    return findings.every(({ status }) => status !== 'error');
  };

  let opened: Caller | undefined;
  const open = async (): Promise<Finding[]> => {
    try {
      opened = { ...rest, repo: await openRepository(folder ?? '.') };
    } catch (thrown) {
      const isOutside = folder === undefined && /not a git repository/.test(explain(thrown).message);
      return [failure(thrown, isOutside ? 'note' : 'error')];
    }
    return checkRepository(opened);
  };

  await examine('node', checkNode);
  if (await examine('git', checkGit)) await examine('repository', open);
  const caller = opened;
  await examine('hosts', () => checkHosts(chosenAgent(caller)));
  const stateIsSound = await examine('state', () => checkState(caller));
  if (caller && (await examine('settings', () => checkSettings(caller)))) {
    await examine('taste', () => checkTaste(caller));
    await examine('validation', () => checkValidation(caller, validate && stateIsSound));
  }
  return checks;
}
