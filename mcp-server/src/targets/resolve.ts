import { recentChurn } from '../git/history.ts';
import type { Notify } from '../system/stored.ts';
import { screen } from './eligibility.ts';
import type { Inventory } from './inventory.ts';
import { ledgerKey, readLedger } from './ledger.ts';
import { rank } from './ranking.ts';
import { type Selection, select } from './sources.ts';
import { findingsByFile, type SurveyContext, survey } from './survey.ts';
import { type Skipped, type Target, type Targeting, targetLabel } from './target.ts';

export interface Resolution {
  targets: Target[];
  skipped: Skipped[];
  /** How many targets a narrow focus passed over, for having no finding of its kind. */
  withoutFindings: number;
}

function withoutTried(
  inventory: Inventory,
  queue: Target[],
  targeting: Targeting,
  notify: Notify,
): Omit<Resolution, 'withoutFindings'> {
  const ledger = readLedger(inventory.repo, notify);
  const targets: Target[] = [];
  const skipped: Skipped[] = [];
  for (const target of queue) {
    const content = target.files.flatMap((path) => inventory.tracked.get(path) ?? []);
    const tried = target.named ? undefined : ledger.get(ledgerKey(target, content, targeting));
    if (!tried) targets.push(target);
    else {
      const reason = `was tried on this content on ${tried.at.slice(0, 10)} (${tried.outcome}); name the file to try it again`;
      skipped.push({ path: targetLabel(target), code: 'tried', reason });
    }
  }
  return { targets, skipped };
}

async function queueOf(
  inventory: Inventory,
  { given, loose, spelledOut }: Selection,
  { focus = 'full' }: Targeting,
  context: SurveyContext,
): Promise<Target[]> {
  if (loose.length === 0 && focus === 'full') return given;
  const [codebase, churn] = await Promise.all([
    survey(inventory, context, spelledOut),
    recentChurn(inventory.repo),
  ]);
  const findings = await findingsByFile(
    codebase,
    [...given.flatMap(({ files }) => files), ...loose],
    focus,
    context,
  );
  const isInFocus = (path: string): boolean => focus === 'full' || (findings.get(path)?.length ?? 0) > 0;
  // A model can be sent to look for what the scan missed; the builtin agent cannot.
  const kept = focus === 'removable' ? given.filter(({ files }) => files.some(isInFocus)) : given;
  return [...kept, ...rank(loose.filter(isInFocus), { codebase, findings, churn })];
}

/** The queue that a run would start with, and what was left out of it. */
export async function resolveTargets(
  inventory: Inventory,
  targeting: Targeting,
  context: SurveyContext,
): Promise<Resolution> {
  const selection = select(inventory, targeting, context.notify);
  const files = [...new Set([...selection.given.flatMap((target) => target.files), ...selection.loose])];
  const leftOut = await screen(inventory, {
    files,
    spelledOut: selection.spelledOut,
    exclude: context.exclude,
  });
  const eligible = (paths: string[]): string[] => paths.filter((path) => !leftOut.has(path));
  const given = selection.given
    .filter((target) => target.files.length === 0 || eligible(target.files).length > 0)
    .map((target) => ({ ...target, files: eligible(target.files) }));
  const loose = eligible(selection.loose);
  const queue = await queueOf(inventory, { ...selection, given, loose }, targeting, context);
  const { targets, skipped } = withoutTried(inventory, queue, targeting, context.notify);
  const uncommittedFirst = (a: Skipped, b: Skipped): number =>
    Number(b.code === 'uncommitted') - Number(a.code === 'uncommitted');
  return {
    targets,
    skipped: [...leftOut.values(), ...skipped].sort(uncommittedFirst),
    withoutFindings: given.length + loose.length - queue.length,
  };
}
