import { isTestFile } from '../../product-code.ts';
import { type ChangedFile, linesOf, type Proposal } from '../../proposal.ts';
import { mayHoldRustTests, withoutTests } from './reading/rust-tests.ts';
import { type Source, sourceOf } from './reading/syntax.ts';

function codeOf(source: Source): string {
  return linesOf(withoutTests(source))
    .filter((line) => line.trim())
    .join('\n');
}

async function changesOnlyTests(file: ChangedFile): Promise<boolean> {
  if (isTestFile(file)) return true;
  if (!mayHoldRustTests(file)) return false;
  const [before, after] = [await sourceOf(file, 'old'), await sourceOf(file, 'new')];
  if (!before || !after || before.partial || after.partial) return false;
  return codeOf(before) === codeOf(after);
}

/** Whether the change touches nothing but tests. That none of them is weakened is for the guards to say. */
export async function onlyAddsTests({ files }: Pick<Proposal, 'files'>): Promise<boolean> {
  for (const file of files) if (!(await changesOnlyTests(file))) return false;
  return files.length > 0;
}
