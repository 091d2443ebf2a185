import type { Finding } from '../analysis/scan/finding.ts';
import type { Target } from '../targets/target.ts';

const FEW_FILES = 3;
const FEW_DEPENDENTS = 3;
const MANY_DEPENDENTS = 10;
const NAME_LENGTH = 40;

export const ROUTES = ['cohesive-cleanup', 'needs-plan'] as const;
export type Route = (typeof ROUTES)[number];

export interface Weighed {
  files: number;
  /** Someone said what to do, which may be anything. */
  isInstructed: boolean;
  findings: Finding[];
  dependents: number;
}

/** The route where the scan and the imports leave no doubt. A scout settles the rest. */
export function plainRoute({
  files,
  isInstructed,
  findings,
  dependents,
}: Weighed): { route: Route; why: string } | undefined {
  const structural = findings.filter(
    ({ category, severity }) => category === 'structure' && (severity === 'high' || severity === 'critical'),
  );
  const isSmall = files > 0 && files <= FEW_FILES;
  if (isSmall && (dependents <= FEW_DEPENDENTS || (!isInstructed && structural.length === 0)))
    return { route: 'cohesive-cleanup', why: 'What is wrong with it can be mended in place.' };
  const [worst] = structural;
  if (isInstructed || !worst || dependents < MANY_DEPENDENTS) return undefined;
  return { route: 'needs-plan', why: `${worst.message} ${dependents} files use it.` };
}

/** What a plan is about, as its `.planning/state.json` and a skip note say it. */
export function subjectOf({ files, description }: Target, instruction: string | undefined): string {
  return [...new Set([description, instruction, ...files])].filter(Boolean).join('\n');
}

/** A folder's name from any words, which none of `taken` has. */
export function migrationName(words: string, taken: string[]): string {
  const plain = words
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z0-9]+/g, '-');
  const stem = plain.slice(0, NAME_LENGTH).replace(/^-|-$/g, '') || 'migration';
  let name = stem;
  for (let number = 2; taken.some((each) => each.toLowerCase() === name); number++)
    name = `${stem}-${number}`;
  return name;
}
