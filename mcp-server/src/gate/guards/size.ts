import { hasGeneratedName } from '../../analysis/file-kinds.ts';
import { isTestFile } from '../product-code.ts';
import type { ChangedFile } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { firstChangedLine, sortLines } from './line-changes.ts';

/** About as much new code as one review can take in. */
const DEFAULT_LIMIT = 500;
/** Of a line that is moved, deleted or in a test, which takes little checking. */
const LIGHT = 0.1;

function withoutPureMoves(files: ChangedFile[]): ChangedFile[] {
  const left = new Set(files.filter(({ newBytes }) => !newBytes).map(({ before }) => before.id));
  const arrived = new Set(files.filter(({ oldBytes }) => !oldBytes).map(({ after }) => after.id));
  return files.filter(
    ({ before, after, oldBytes, newBytes }) =>
      !(!newBytes && arrived.has(before.id)) && !(!oldBytes && left.has(after.id)),
  );
}

function weightOf(files: ChangedFile[]): number {
  const { written, moved, deleted } = sortLines(files);
  const tests = new Set(files.filter(isTestFile).map(({ path }) => path));
  const inTests = written.filter(({ file }) => tests.has(file)).length;
  return Math.round(written.length - inTests + LIGHT * (inTests + moved.length + deleted.length));
}

export const size: Guard = ({ files, settings: { maxChangedLines: limit = DEFAULT_LIMIT } }) => {
  const counted = withoutPureMoves(files).filter(({ path }) => !hasGeneratedName(path));
  const weight = weightOf(counted);
  const [largest] = counted.toSorted((a, b) => weightOf([b]) - weightOf([a]));
  if (limit === 0 || weight <= limit || !largest) return [];
  return [
    {
      code: 'change-too-large',
      file: largest.path,
      line: firstChangedLine(largest),
      message: `The change weighs ${weight} lines, with the most in ${largest.path}; maxChangedLines is ${limit}. A line that is moved, deleted or in a test weighs a tenth.`,
      mend: 'Keep one step of it that stands alone, and leave the rest for later changes.',
    },
  ];
};
