import { hasGeneratedName, isVendored, looksGenerated } from '../../analysis/file-kinds.ts';
import { languageOf } from '../../analysis/languages/languages.ts';
import { isSample } from '../../analysis/modules/shared/folders.ts';
import type { ChangedFile } from '../proposal.ts';

const START_LENGTH = 8192;

/** Written here by hand, in a language that is read. A generator's mark counts only if the change did not add it. */
export function isOwnCode({ path, oldText, newText }: ChangedFile): boolean {
  if (!languageOf(path) || isVendored(path) || hasGeneratedName(path) || isSample(path)) return false;
  return !looksGenerated(path, (oldText ?? newText ?? '').slice(0, START_LENGTH));
}
