import { posix } from 'node:path';
import { LOOKS_LIKE_A_CHECK } from './conditions.ts';
import { type Fault, fault, reading, repeated } from './doctor.ts';
import { conditionsIn, doneWhen, type PhaseFile } from './phase-file.ts';
import { leavesRepository, placeMatcher } from './places.ts';
import { type Migration, phaseNames, readIn, readPhaseFile } from './store.ts';

const SECTIONS: string[] = [
  'Files',
  'Steps',
  'Verify',
  'Precondition',
  'Definition of Done',
  'Required Effort',
];
const PLACEHOLDER: RegExp =
  /\b(TBD|TBC|XXX)\b|^[-*\d. ]*(TODO|FIXME)\b|\b(TODO|FIXME):|^[-*\d. ]*(\.\.\.|…) *$|<[a-z]+( [a-z]+)+>/m;
const PLACEHOLDER_WORDS: RegExp =
  /\b(to be (determined|decided|filled in)|fill (this )?in later|lorem ipsum)\b/i;

type Found = [code: string, message: string];

/** Code may say anything. */
function placeholdersIn(text: string): Found[] {
  const prose = text.replace(/^(```|~~~)[\s\S]*?^\1/gm, 'code').replace(/`[^`\n]*`/g, 'code');
  const [found] = PLACEHOLDER.exec(prose) ?? PLACEHOLDER_WORDS.exec(prose) ?? [];
  return found ? [['placeholder', `"${found.trim()}" stands where the plan must say something.`]] : [];
}

function wordingFaults(phase: PhaseFile): Found[] {
  const missing = SECTIONS.filter((title) => !phase.sections.get(title.toLowerCase()));
  const conditions = [...conditionsIn(phase.precondition), ...conditionsIn(phase.definitionOfDone)];
  const found = missing.map(
    (title): Found => ['missing-section', `It has no "## ${title}", or an empty one.`],
  );
  if (!phase.effort && !missing.includes('Required Effort'))
    found.push(['bad-effort', 'Its effort is none of low, medium, high and xhigh.']);
  if (phase.definitionOfDone && conditionsIn(phase.definitionOfDone).length === 0)
    found.push(['missing-section', 'Its Definition of Done asks for nothing.']);
  for (const { kind, text } of conditions)
    if (kind === 'prose' && LOOKS_LIKE_A_CHECK.test(text))
      found.push([
        'bad-check',
        `"${text}" is not written as a check is, with each pattern and place in backticks.`,
      ]);
  return [...found, ...placeholdersIn(phase.text)];
}

/** An older plan's phases, which this stage left alone, need only what the format asks. */
function formatFaults(phase: PhaseFile): Found[] {
  return phase.precondition && doneWhen(phase)
    ? []
    : [['missing-section', 'It lacks its Precondition or its Definition of Done.']];
}

function dropRemoved(phase: PhaseFile, files: Set<string>): void {
  for (const { path, isRemoved } of phase.files)
    if (isRemoved) for (const file of [...files].filter(placeMatcher(path))) files.delete(file);
}

/** `files` is the project as the phases before leave it, and is changed to what this one leaves. */
function fileFaults(phase: PhaseFile, files: Set<string>, migrations: string): Found[] {
  const exists = (place: string): boolean => [...files].some(placeMatcher(place));
  const found: Found[] = [];
  for (const { path, isNew } of phase.files) {
    if (leavesRepository(path) || placeMatcher(migrations)(path))
      found.push(['path-outside', `${path} is no file that a phase may change.`]);
    else if (isNew) files.add(path);
    else if (!exists(path))
      found.push([
        'unknown-file',
        `${path} does not exist, and no earlier phase makes it. Mark a new file "(new)".`,
      ]);
  }
  for (const condition of [...conditionsIn(phase.precondition), ...conditionsIn(phase.definitionOfDone)])
    if (condition.kind === 'gone' && !exists(condition.place))
      found.push([
        'unknown-file',
        `"${condition.text}" can never fail, since there is no ${condition.place}.`,
      ]);
  dropRemoved(phase, files);
  return found;
}

function finishedFaults(migration: Migration, written: string[]): Fault[] {
  const present = phaseNames(migration).map(({ file }) => file);
  return migration.manifest.phases
    .filter(({ done }) => done)
    .filter(({ file }, at) => written.includes(file) || (present.includes(file) && present[at] !== file))
    .map(({ file }) =>
      fault(
        migration,
        'finished-phase-changed',
        file,
        'This phase is done, so it stays as it was, before the others.',
      ),
    );
}

export interface Draft {
  /** The files of the folder that this stage changed, made or removed. */
  written: string[];
  projectFiles: Iterable<string>;
}

/** What keeps the plan in the migration's folder from counting. */
export function checkPlan(migration: Migration, { written, projectFiles }: Draft): Fault[] {
  const names = phaseNames(migration);
  const files = new Set(projectFiles);
  const inFile = (file: string, check: () => Found[]): Fault[] =>
    reading(migration, file, () => check().map(([code, message]) => fault(migration, code, file, message)));
  const twice = [
    ...repeated(names.map(({ name }) => name.toLowerCase())),
    ...repeated(names.map(({ number }) => number)),
  ];
  const finished = migration.manifest.phases.filter(({ done }) => done).map(({ file }) => file);
  return [
    ...inFile('plan.md', () => {
      const plan = readIn(migration, 'plan.md')?.trim();
      if (!plan) return [['missing-plan', 'There is no plan.']];
      return [
        ...(names.length === 0 ? [['no-phases', 'There is no phase-<n>-<name>.md beside it.'] as Found] : []),
        ...twice.map((each): Found => ['duplicate-phase', `Two phase files share "${each}".`]),
        ...(written.includes('plan.md') ? placeholdersIn(plan) : []),
      ];
    }),
    ...finishedFaults(migration, written),
    ...names
      .filter(({ file }) => !finished.includes(file))
      .flatMap(({ file }) =>
        inFile(file, () => {
          const phase = readPhaseFile(migration, file);
          if (!phase) return [['path-outside', "It is a link out of the migration's folder."]];
          const wording = written.includes(file) ? wordingFaults(phase) : formatFaults(phase);
          return [...wording, ...fileFaults(phase, files, posix.dirname(migration.folder))];
        }),
      ),
  ];
}
