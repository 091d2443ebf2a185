import { listed, oneLine } from '../system/wording.ts';
import { powersAsked, powersGiven } from './approval.ts';
import { sortedJson } from './formats.ts';
import { type Manifest, manifestText, newManifest, touched } from './manifest.ts';
import {
  afterStage,
  type Feedback,
  newPlanning,
  outputFile,
  type Planning,
  STATE_FILE,
  type StageResult,
  withFeedback,
} from './planning.ts';
import { UNDEFERRED } from './schedule.ts';
import { skipNote } from './skips.ts';
import {
  type Home,
  MANIFEST_FILE,
  type Migration,
  type Place,
  phaseNames,
  readPhaseFile,
  readPlanning,
} from './store.ts';

/** The new text of each file that the engine keeps, by its path. */
export type Writes = Record<string, string>;

export function manifestWrite({ folder }: Place, manifest: Manifest): Writes {
  return { [`${folder}/${MANIFEST_FILE}`]: manifestText(manifest) };
}

function planningWrite({ folder }: Place, planning: Planning): Writes {
  return { [`${folder}/${STATE_FILE}`]: sortedJson(planning) };
}

export function startWrites(place: Place, target: string, attended: boolean, now: number): Writes {
  return {
    ...manifestWrite(place, newManifest(place.name, now, { attended: attended || undefined })),
    ...planningWrite(place, newPlanning(target, now)),
  };
}

export function feedbackWrites(migration: Migration, feedback: Feedback, now: number): Writes {
  const reopened = touched(
    migration.manifest,
    now,
    { ...UNDEFERRED, status: 'planning' },
    { failures: undefined, unverifiable: undefined, vouched: undefined },
  );
  // Feedback is no yes: a plan that waited for a person waits for them again.
  const manifest = migration.manifest.awaitsPerson
    ? touched(reopened, now, {}, { attended: true })
    : reopened;
  return {
    ...manifestWrite(migration, manifest),
    ...planningWrite(migration, withFeedback(readPlanning(migration), feedback, now)),
  };
}

export function skipWrites(home: Home, migration: Migration, reason: string, now: number): Writes {
  const note = skipNote(home, migration.name, readPlanning(migration).target, reason);
  const manifest = touched(migration.manifest, now, { ...UNDEFERRED, status: 'skipped' });
  return { ...manifestWrite(migration, manifest), [note.path]: note.text };
}

/** The manifest with the phases that the folder now holds. A finished one stays as it is. */
function withPhases(migration: Migration, now: number): Manifest {
  const { manifest } = migration;
  const finished = manifest.phases.filter(({ done }) => done);
  const open = phaseNames(migration)
    .filter(({ file }) => !finished.some((phase) => phase.file === file))
    .map(({ name, file }) => {
      const { ready_when: _, ...known } = manifest.phases.find((phase) => phase.file === file)?.raw ?? {};
      const read = readPhaseFile(migration, file);
      return {
        name,
        ...known,
        file,
        done: false,
        precondition: oneLine(read?.precondition ?? ''),
        ...(read?.effort && { required_effort: read.effort }),
        ...(read?.effortReason && { effort_reason: oneLine(read.effortReason) }),
      };
    });
  const phases = [...finished.map(({ raw }) => raw), ...open];
  return touched(manifest, now, { phases, current_phase: open[0]?.name ?? '' });
}

/** Why a plan may not go on from its final review without a person, if it may not. */
function whyAPerson(migration: Migration, { outcome, text }: StageResult): string | undefined {
  const { manifest } = migration;
  const isTheirs = manifest.own.attended || manifest.phases.some(({ done }) => done);
  if (outcome === 'reject') return isTheirs ? `The final review is against it: ${text}` : undefined;
  if (outcome === 'approve-needs-human') return text;
  const given = powersGiven(manifest).interfaceChanges;
  const asked = powersAsked(migration).interfaceChanges.filter((name) => !given.includes(name));
  if (asked.length > 0) return `It changes the public interface: ${listed(asked)}.`;
  return manifest.own.attended ? 'A person asked for this plan, and has not said yes to it yet.' : undefined;
}

function concluded(migration: Migration, reason: string | undefined, now: number): Manifest {
  const finished = migration.manifest.phases.filter(({ done }) => done).length;
  const running = finished > 0 ? 'in-progress' : 'ready';
  return touched(migration.manifest, now, {
    status: finished === migration.manifest.phases.length ? 'done' : running,
    awaiting_human_review: reason !== undefined,
    human_review_reason: reason ? oneLine(reason) : null,
  });
}

/** Six stages: after `revise`, the engine's own check stands in for the format's second review. */
const CHECKED: StageResult = {
  stage: 'review-2',
  outcome: 'clear',
  text: "The engine's check of the plan found nothing.",
};

export function stageWrites(home: Home, before: Migration, answered: StageResult, now: number): Writes {
  const rested = touched(before.manifest, now, UNDEFERRED, { failures: undefined });
  const hasPhases = answered.stage !== 'approaches' && answered.stage !== 'pick-best';
  const migration = {
    ...before,
    manifest: hasPhases ? withPhases({ ...before, manifest: rested }, now) : rested,
  };
  const isFinal = answered.stage === 'final-review';
  const reason = isFinal ? whyAPerson(migration, answered) : undefined;
  const result: StageResult = reason ? { ...answered, outcome: 'approve-needs-human' } : answered;

  const outputs: Writes = {};
  let planning = readPlanning(before);
  for (const each of result.stage === 'revise' ? [result, CHECKED] : [result]) {
    const file = `${before.folder}/${outputFile(planning, each.stage)}`;
    outputs[file] = `${each.text.trim()}\n`;
    planning = afterStage(planning, each, file, now);
  }
  const manifest =
    result.outcome === 'reject'
      ? skipWrites(home, migration, result.text, now)
      : manifestWrite(migration, isFinal ? concluded(migration, reason, now) : migration.manifest);
  return { ...outputs, ...planningWrite(migration, planning), ...manifest };
}
