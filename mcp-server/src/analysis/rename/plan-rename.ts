import { posix } from 'node:path';
import { RatchetError } from '../../system/errors.ts';
import { nearest } from '../../system/nearest.ts';
import type { Codebase } from '../codebase.ts';
import { chooseDeclaration } from './declarations.ts';
import { planFile } from './files/plan-file.ts';
import type { RenamePlan, RenameRequest } from './plan.ts';
import { planSymbol } from './plan-symbol.ts';

export type { DoubtfulReference, Reference, RenamePlan, RenameRequest } from './plan.ts';

/** Writes nothing. */
export async function planRename(
  codebase: Codebase,
  { from, to, file, line, isMoved }: RenameRequest,
): Promise<RenamePlan> {
  const path = posix.normalize(from.replaceAll('\\', '/'));
  if (codebase.files.has(path) && (file ?? path) === path && line === undefined)
    return planFile(codebase, path, to, isMoved);
  if (/[/\\]/.test(from)) {
    const isFolder = [...codebase.files].some((each) => each.startsWith(posix.join(path, '/')));
    const next = isFolder
      ? 'Move its files one at a time.'
      : `Did you mean ${nearest(path, codebase.files) ?? 'a symbol'}?`;
    throw new RatchetError(
      'no-such-file',
      `${from} is ${isFolder ? 'a folder' : 'not a file of this repository'}.`,
      next,
    );
  }
  return planSymbol(await chooseDeclaration(codebase, { symbol: from, file, line }), from, to);
}
