import { ownsFile } from '../../targets/shard.ts';
import { isTestFile } from '../product-code.ts';
import type { Guard } from './guard.ts';
import { firstChangedLine } from './line-changes.ts';

/** Shards' branches merge cleanly only while no two change the same file. */
export const shard: Guard = ({ files, target, settings }) => {
  const { shard: own } = settings;
  if (!own || target.length === 0) return [];
  return files
    .filter(
      (file) =>
        file.oldBytes && !target.includes(file.path) && !isTestFile(file) && !ownsFile(own, file.path),
    )
    .map((file) => ({
      code: 'out-of-shard',
      file: file.path,
      line: firstChangedLine(file),
      message: `${file.path} changed, but its folder belongs to another shard, which may be changing it now.`,
      mend: 'Restore it, and choose a cleanup that does without it.',
    }));
};
