import { placesOf } from '../../taste/places.ts';
import { activeFile } from '../../taste/taste.ts';
import { seed } from '../../taste/write.ts';
import type { Caller } from '../caller.ts';

/** Gives the team a file with the taste that is active, unless it has one. */
export async function shareTaste({ repo, notify }: Caller, isNamed: boolean): Promise<string> {
  const { scope, path, bytes } = activeFile(repo, notify);
  if (scope === 'team' && path && !isNamed) return path;
  return seed(placesOf(repo, notify).team, notify, bytes);
}
