import type { Codebase } from '../../analysis/codebase.ts';
import { reachOf, riskOf } from '../../analysis/graph/impact.ts';
import { languageOf } from '../../analysis/languages/languages.ts';
import { type Finding, SEVERITIES } from '../../analysis/scan/finding.ts';
import type { Status } from '../../git/status.ts';
import { listFiles } from '../../git/tracked.ts';
import { findingLine } from '../../report/findings.ts';
import { listed } from '../../system/wording.ts';
import { findingsByFile, survey } from '../../targets/survey.ts';
import type { Run } from '../run.ts';

const FINDINGS_SHOWN = 8;
const FILES_WEIGHED = 3;

export interface Scanned {
  codebase: Codebase;
  files: string[];
  /** Worst first. */
  findings: Finding[];
}

/** What a scan takes from a status. */
interface Basis {
  head?: string;
  uncommitted: string[];
}

/** The latest scan of each call, since a target is classified and then opened on the same content. */
const latest: WeakMap<Run, { key: string; scanned: Scanned; after?: Status }> = new WeakMap();
/** By checkout, as the last scan found them. */
const lastUncommitted: Map<string, string[]> = new Map();

/** What the scan says of a target now. Earlier commits of the run have moved its lines. */
export function scanTarget(run: Run, status: Status, files: string[]): Promise<Scanned | undefined> {
  const uncommitted = status.changes.map(({ path }) => path);
  lastUncommitted.set(run.repo.root, uncommitted);
  return scanOn(run, { head: status.head, uncommitted }, files, status);
}

/** Scans before the status is read, on a guess at it. If the guess holds, `scanTarget` then takes no time. */
export async function scanAhead(run: Run, head: string, files: string[]): Promise<void> {
  const uncommitted = lastUncommitted.get(run.repo.root);
  if (uncommitted) await scanOn(run, { head, uncommitted }, files);
}

/** Whether a scan has taken its time since this status was read. */
export function hasScannedSince(run: Run, status: Status): boolean {
  return latest.get(run)?.after === status;
}

async function scanOn(run: Run, basis: Basis, files: string[], after?: Status): Promise<Scanned | undefined> {
  const { focus = 'full', thresholds, exclude } = run.charter.options;
  // The builtin agent reads no brief.
  if (focus === 'removable' || !files.some((file) => languageOf(file))) return undefined;
  const key = JSON.stringify([basis.head, basis.uncommitted, files]);
  if (latest.get(run)?.key === key) return latest.get(run)?.scanned;
  const inventory = { repo: run.repo, files: await listFiles(run.repo, basis.uncommitted) };
  const { notify, signal } = run.caller;
  const context = { exclude, thresholds, rules: run.charter.tasteRules, notify, signal };
  const codebase = await survey(inventory, context, new Set(files));
  const byFile = await findingsByFile(codebase, files, focus, context);
  const findings = [...new Set([...byFile.values()].flat())].sort(
    (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity),
  );
  const scanned = { codebase, files, findings };
  latest.set(run, { key, scanned, after });
  return scanned;
}

/** As a brief has it. */
export function linesOf(scanned: Scanned | undefined): string[] {
  if (!scanned) return [];
  const { codebase, files, findings } = scanned;
  const more = findings.length - FINDINGS_SHOWN;
  const risks = files
    .filter((file) => codebase.dependencies.has(file))
    .slice(0, FILES_WEIGHED)
    .map((file) => {
      const reach = reachOf(codebase, file);
      const { level, why } = riskOf(reach);
      return `The risk of changing ${file} is ${level}: ${why}${reach.direct.length > 0 ? ` It is used by ${listed(reach.direct, 5)}.` : ''}`;
    });
  return [
    ...findings.slice(0, FINDINGS_SHOWN).map(findingLine),
    ...(more > 0 ? [`${more} lesser findings are left out.`] : []),
    ...risks,
  ];
}
