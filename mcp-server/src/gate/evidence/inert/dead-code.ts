import type { DeadCode } from '../../../analysis/modules/module-system.ts';
import { applyEdits } from '../../../system/text-edits.ts';
import type { ChangedFile, Proposal } from '../../proposal.ts';

/** What was provably dead in a file before the change. */
export async function deadIn(proposal: Proposal, path: string): Promise<DeadCode[]> {
  const codebase = await proposal.before.codebase();
  return codebase.deadCode().filter(({ file, confidence }) => file === path && confidence === 'high');
}

/** The old text without dead code, in each way that the change may have meant: by the lines that it touched, or by kind. */
export function withoutDeadCode({ oldText = '', removed }: ChangedFile, dead: DeadCode[]): string[] {
  const lines = new Set(removed);
  const touched = dead.filter(({ line, endLine }) => removed.some((each) => each >= line && each <= endLine));
  const kinds = [...new Set(dead.map(({ kind }) => kind))];
  const choices = [
    ...kinds.map((kind) => dead.filter((each) => each.kind === kind)),
    touched,
    touched.filter(({ line }) => lines.has(line)),
    ...touched.slice(0, 10).map((each) => [each]),
  ];
  const texts = choices.map((choice) =>
    applyEdits(
      oldText,
      choice.flatMap(({ removal }) => removal ?? []),
    ),
  );
  return [...new Set(texts)].filter((text) => text !== oldText);
}
