import { shortHash } from '../system/folders.ts';
import type { Proposal } from './proposal.ts';

const LENGTH = 8;

/** The same for the same edit of the same content, whichever commit it stands on. */
export function changeId({ files }: Pick<Proposal, 'files'>): string {
  const edits = files.map(({ path, before, after }) => [path, before.id, after.id, after.mode]);
  return shortHash(JSON.stringify(edits)).slice(0, LENGTH);
}
