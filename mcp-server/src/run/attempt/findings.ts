import { reachOf, riskOf } from '../../analysis/graph/impact.ts';
import { languageOf } from '../../analysis/languages/languages.ts';
import { SEVERITIES } from '../../analysis/scan/finding.ts';
import type { Status } from '../../git/status.ts';
import { listTracked } from '../../git/tracked.ts';
import { findingLine } from '../../report/findings.ts';
import { listed } from '../../system/wording.ts';
import { takeInventory } from '../../targets/inventory.ts';
import { findingsByFile, survey } from '../../targets/survey.ts';
import type { Run } from '../run.ts';

const FINDINGS_SHOWN = 8;
const FILES_WEIGHED = 3;

/** What the scan says of a target now, as lines for its brief. Earlier commits of the run have moved its lines. */
export async function scanLines(run: Run, status: Status, files: string[]): Promise<string[]> {
  const { focus = 'full', thresholds, exclude } = run.charter.options;
  // The builtin agent reads no brief.
  if (focus === 'removable' || !files.some((file) => languageOf(file))) return [];
  const inventory = takeInventory(run.repo, status, await listTracked(run.repo));
  const { notify, signal } = run.caller;
  const context = { exclude, thresholds, rules: run.charter.tasteRules, notify, signal };
  const codebase = await survey(inventory, context, new Set(files));
  const byFile = await findingsByFile(codebase, files, focus, context);
  const findings = [...new Set([...byFile.values()].flat())].sort(
    (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity),
  );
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
