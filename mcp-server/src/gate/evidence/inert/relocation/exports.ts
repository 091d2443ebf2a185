import type { Codebase } from '../../../../analysis/codebase.ts';
import { couldSwayValidation } from '../../../../analysis/file-kinds.ts';
import type { Dependency } from '../../../../analysis/modules/module-system.ts';

function usesOf({ dependencies }: Codebase, path: string): Dependency[] {
  return [...dependencies.values()].flat().filter((use) => use.path === path && use.kind !== 'type');
}

function isTaken(codebase: Codebase, path: string, name: string): boolean {
  return usesOf(codebase, path).some(({ names }) => names?.includes(name));
}

/** Whether some code takes all of a module's names, and so sees one that comes or goes. */
function isTakenWhole(codebase: Codebase, path: string): boolean {
  return usesOf(codebase, path).some(({ names }) => !names);
}

/** Whether a new export shows only to the imports that name it. One that none names may be meant for a framework. */
export function isQuietlyGained(after: Codebase, path: string, name: string): boolean {
  return isTaken(after, path, name) && !isTakenWhole(after, path);
}

/** Who could miss an export that is gone. If the project never took it, it may have been there for code outside. */
export function whoMisses(
  before: Codebase,
  after: Codebase,
  path: string,
  name: string,
): 'none' | 'outside' | 'project' {
  const isUnread = (file: string): boolean => couldSwayValidation(file) && !after.sources.has(file);
  if (isTaken(after, path, name) || isTakenWhole(before, path) || after.filesMentioning(name).some(isUnread))
    return 'project';
  return isTaken(before, path, name) ? 'none' : 'outside';
}
