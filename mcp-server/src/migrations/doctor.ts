import { explain } from '../system/errors.ts';
import { duePhase, type Phase } from './manifest.ts';
import { commandsIn } from './phase-file.ts';
import { STATE_FILE } from './planning.ts';
import {
  type Broken,
  isSound,
  leavesFolder,
  MANIFEST_FILE,
  type Migration,
  type Place,
  phaseNames,
  readIn,
  readPhaseFile,
  readPlanning,
} from './store.ts';

export interface Fault {
  migration: string;
  severity: 'error' | 'warning';
  code: string;
  path: string;
  message: string;
  /** No run takes the migration until it is mended. */
  blocks: boolean;
}

export function fault(place: Place, code: string, file: string, message: string): Fault {
  return {
    migration: place.name,
    severity: 'error',
    code,
    path: `${place.folder}/${file}`,
    message,
    blocks: true,
  };
}

function warning(...given: Parameters<typeof fault>): Fault {
  return { ...fault(...given), severity: 'warning', blocks: false };
}

export function repeated<T>(values: T[]): T[] {
  return [...new Set(values.filter((value, at) => values.indexOf(value) !== at))];
}

/** A file that cannot be read is one more fault, and hides no other. */
export function reading(place: Place, file: string, check: () => Fault[]): Fault[] {
  try {
    return check();
  } catch (error) {
    return [fault(place, 'unreadable-file', file, explain(error).message)];
  }
}

function phaseFaults(migration: Migration, { name, file, done }: Phase): Fault[] {
  if (leavesFolder(migration, file))
    return [
      fault(
        migration,
        'phase-file-outside',
        MANIFEST_FILE,
        `The file of the phase ${name} lies outside the migration's folder.`,
      ),
    ];
  const read = readPhaseFile(migration, file);
  const report = done ? warning : fault;
  if (!read) return [report(migration, 'missing-phase-file', file, `The phase ${name} has no file.`)];
  const faults: Fault[] = [];
  if (!read.precondition)
    faults.push(report(migration, 'missing-precondition', file, 'It has no "## Precondition".'));
  if (!read.definitionOfDone) {
    const instead =
      read.isOld && !done ? ' Until it has, a reviewer judges the phase by its "## Ready When".' : '';
    const found = report(
      migration,
      'missing-definition-of-done',
      file,
      `It has no "## Definition of Done".${instead}`,
    );
    faults.push({ ...found, blocks: found.blocks && !read.isOld });
  }
  const approved = migration.manifest.own.approved_commands ?? [];
  if (!done && commandsIn(read).some((command) => !approved.includes(command)))
    faults.push(
      warning(
        migration,
        'command-not-approved',
        file,
        'It has a command that no person has approved, so an agent judges that condition.',
      ),
    );
  return faults;
}

function planFaults(migration: Migration): Fault[] {
  const { phases } = migration.manifest;
  const listed = phases.map(({ file }) => file);
  const twice = [...repeated(phases.map(({ name }) => name)), ...repeated(listed)];
  return [
    ...reading(migration, 'plan.md', () =>
      readIn(migration, 'plan.md')?.trim()
        ? []
        : [fault(migration, 'missing-plan', 'plan.md', 'There is no plan.')],
    ),
    ...twice.map((name) => fault(migration, 'duplicate-phase', MANIFEST_FILE, `Two phases share ${name}.`)),
    ...(duePhase(migration.manifest)
      ? []
      : [
          fault(
            migration,
            'no-current-phase',
            MANIFEST_FILE,
            '"current_phase" leads to no unfinished phase.',
          ),
        ]),
    ...phases.flatMap((phase) => reading(migration, phase.file, () => phaseFaults(migration, phase))),
    ...phaseNames(migration)
      .filter(({ file }) => !listed.includes(file))
      .map(({ file }) =>
        warning(migration, 'unlisted-phase-file', file, 'The manifest does not list it, so no run does it.'),
      ),
  ];
}

function faultsByStatus(migration: Migration): Fault[] {
  const { status, phases } = migration.manifest;
  if (status === 'skipped') return [];
  if (status === 'planning') return reading(migration, STATE_FILE, () => readPlanning(migration) && []);
  if (status !== 'done') return planFaults(migration);
  return phases
    .filter(({ done }) => !done)
    .map(({ name }) =>
      warning(migration, 'unfinished-phase', MANIFEST_FILE, `It is done, but its phase ${name} is not.`),
    );
}

/** Where a migration breaks the format. */
export function diagnose(migration: Migration | Broken): Fault[] {
  if (!isSound(migration)) return [fault(migration, 'invalid-manifest', MANIFEST_FILE, migration.error)];
  const { name } = migration.manifest;
  return [
    ...(name === migration.name
      ? []
      : [fault(migration, 'name-mismatch', MANIFEST_FILE, `"name" is ${name}, which is not the folder's.`)]),
    ...faultsByStatus(migration),
  ];
}
