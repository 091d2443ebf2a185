import { oneLine, shortId } from '../../system/wording.ts';
import { marksOf, repeats } from '../../taste/refusals/marks.ts';
import type { ChangedFile } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { addedLines, firstChangedLine, removedLines } from './line-changes.ts';

export function marksOfChange(files: ChangedFile[]): string[] {
  return marksOf(
    files.map((file) => ({
      path: file.path,
      removed: removedLines(file).map(({ text }) => text),
      added: addedLines(file).map(({ text }) => text),
    })),
  );
}

/** A cleanup that a person took back or dropped is not made again. */
export const refused: Guard = ({ files, wishes }) =>
  (wishes?.refusals ?? []).flatMap((refusal) => {
    const shared = files.filter(({ path }) => refusal.files.includes(path));
    const [file] = shared;
    if (!file || !repeats(new Set(marksOfChange(shared)), refusal)) return [];
    const { id, how, at, summary, reason } = refusal;
    const said = `"${summary}", which a person had ${how} on ${at.slice(0, 10)}${reason ? `, saying "${reason}"` : ''}`;
    return {
      code: 'refused-before',
      file: file.path,
      line: firstChangedLine(file),
      message: oneLine(`This repeats ${said}.`),
      mend: `Leave that code as it was. A person who wants it after all runs \`ratchet taste --forget ${shortId(id)}\`.`,
    };
  });
