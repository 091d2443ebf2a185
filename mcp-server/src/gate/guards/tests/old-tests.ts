import { isTest } from '../../../analysis/file-kinds.ts';
import type { Proposal } from '../../proposal.ts';

/**
 * What to write over the new tree so that it holds the old tests: content, or `undefined` for a removal.
 * Empty where that run could show nothing new.
 */
export async function oldTests({ files }: Proposal): Promise<Map<string, Buffer | undefined>> {
  const tests = files.filter(({ path }) => isTest(path));
  if (tests.length === files.length || tests.every(({ removed }) => removed.length === 0)) return new Map();
  return new Map(tests.map(({ path, oldBytes }) => [path, oldBytes]));
}
