import { resolveCommit } from '../../git/objects.ts';
import type { Repository } from '../../git/repository.ts';
import { RatchetError } from '../../system/errors.ts';
import type { Notify } from '../../system/stored.ts';
import { decode } from '../../system/text.ts';
import { shortId } from '../../system/wording.ts';
import { dimensionsSince, TASTE_VERSION } from '../../taste/dimensions.ts';
import { type Place, placesOf, SCOPES, type Scope } from '../../taste/places.ts';
import { type Refusal, standingRefusals } from '../../taste/refusals/store.ts';
import { type Theme, themesOf } from '../../taste/refusals/themes.ts';
import { checkDetectors } from '../../taste/rules/examples.ts';
import type { Rule } from '../../taste/rules/rule.ts';
import { digestOf } from '../../taste/settling/settled.ts';
import { activeFile, firstFile, isDefault, type TasteFile, tasteIn } from '../../taste/taste.ts';
import { learnFromReverts } from './learn.ts';

const REFUSALS_WEIGHED = 50;

export interface ShownTaste {
  scope: TasteFile['scope'];
  path?: string;
  customised: boolean;
  content: string;
  digest: string;
  version?: number;
  currentVersion: number;
  /** What an upgrade would ask about. */
  missingDimensions: string[];
  rules: (Pick<Rule, 'id' | 'severity'> & { hasDetector: boolean })[];
  /** Why no run can use it. */
  problem?: string;
}

export interface Learned {
  refusals: Omit<Refusal, 'marks' | 'forgotten'>[];
  recurring: Theme[];
}

/** A taste that cannot be used is shown all the same, so that it can be mended. */
export async function showFile(file: TasteFile, notify: Notify): Promise<ShownTaste> {
  const { scope, path, bytes } = file;
  const shown: ShownTaste = {
    scope,
    path,
    customised: !isDefault(bytes),
    content: decode(bytes).replace(/\r\n?/g, '\n'),
    digest: digestOf(bytes),
    currentVersion: TASTE_VERSION,
    missingDimensions: [],
    rules: [],
  };
  try {
    const { version, rules } = tasteIn(file, notify);
    await checkDetectors(rules, path ?? '', { needsExamples: false });
    return {
      ...shown,
      version,
      missingDimensions: dimensionsSince(version),
      rules: rules.map(({ id, severity, detector }) => ({
        id,
        severity,
        hasDetector: detector !== undefined,
      })),
    };
  } catch (error) {
    if (!(error instanceof RatchetError) || error.code === 'newer-format') throw error;
    return { ...shown, problem: error.message };
  }
}

/** The active taste, or the one of that scope. */
export function showTaste(repo: Repository, scope: Scope | undefined, notify: Notify): Promise<ShownTaste> {
  return showFile(
    scope ? firstFile([placesOf(repo, notify)[scope]], notify) : activeFile(repo, notify),
    notify,
  );
}

/** With no scope named, a write goes where the active taste is, or else to the project's private file. */
export function placeToWrite(repo: Repository, scope: Scope | undefined, notify: Notify): Place {
  const active = scope ?? activeFile(repo, notify).scope;
  return placesOf(repo, notify)[active === 'default' ? 'project' : active];
}

export function warnIfHidden(repo: Repository, { scope, own }: Place, notify: Notify): void {
  const active = activeFile(repo, () => undefined);
  if (active.scope !== 'default' && SCOPES.indexOf(active.scope) < SCOPES.indexOf(scope))
    notify(`In this repository ${active.path} comes first, so ${own} is not used here.`);
}

export async function whatWasLearned(repo: Repository): Promise<Learned> {
  if (await resolveCommit(repo, 'HEAD')) await learnFromReverts(repo);
  const recent = standingRefusals(repo)
    .slice(-REFUSALS_WEIGHED)
    .reverse()
    .map((refusal) => ({ ...refusal, id: shortId(refusal.id) }));
  return { refusals: recent.map(({ marks: _, ...shown }) => shown), recurring: themesOf(recent) };
}
