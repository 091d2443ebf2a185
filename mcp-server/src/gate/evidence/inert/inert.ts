import { languageOf } from '../../../analysis/languages/languages.ts';
import { applyEdits } from '../../../system/text-edits.ts';
import type { ChangedFile, Proposal } from '../../proposal.ts';
import type { FunctionEvidence } from '../evidence.ts';
import { deadIn, withoutDeadCode } from './dead-code.ts';
import { changedDirective } from './directives.ts';
import { haveOneForm } from './form.ts';
import { sortFunctions } from './functions.ts';
import { textsAfterMove } from './moves.ts';
import { isOnlyForTests, isOnlyRead } from './other-files.ts';
import { type Reading, read, readParts, sourceOf } from './reading.ts';
import { relocated } from './relocation/relocation.ts';
import { editsOfRenames, type Rename, renamesBetween } from './renames.ts';
import { type OpenFile, type Sorted, whole } from './sorted.ts';

async function isSameCode({ source, file }: OpenFile, text: string): Promise<boolean> {
  if (text === file.newText) return true;
  const [before, after] = [await readParts(source, text), await readParts(source, file.newText ?? '')];
  return before !== undefined && after !== undefined && haveOneForm(before.whole, after.whole);
}

async function isDeadFile(proposal: Proposal, { path, newBytes }: ChangedFile): Promise<boolean> {
  return !newBytes && (await deadIn(proposal, path)).some(({ kind }) => kind === 'unused-file');
}

/** Whether the file has a side, and each side that it has is text. */
function isText({ oldText, newText, oldBytes, newBytes }: ChangedFile): boolean {
  if (oldBytes && oldText === undefined) return false;
  return newBytes ? newText !== undefined : oldBytes !== undefined;
}

/** Settles a file by its kind or its form, cheapest first, or else reads it. */
async function look(proposal: Proposal, file: ChangedFile): Promise<FunctionEvidence | OpenFile> {
  const { path, oldText, newText, oldBytes, newBytes } = file;
  if (await isOnlyForTests(proposal, path)) return whole(file, 'inert', 'tests');
  if (await isOnlyRead(proposal, path)) return whole(file, 'inert', 'documents');
  if (oldBytes && newBytes && file.before.mode !== file.after.mode)
    return whole(file, 'unknown', 'its mode changed');
  const language = languageOf(path);
  if (!language || !isText(file)) return whole(file, 'unknown', 'it is not code in a language that is read');
  // Bytes that are no UTF-8 all decode to one letter, so a change to one would not show.
  if (newText?.includes('\ufffd') && !newBytes?.includes('\ufffd'))
    return whole(file, 'unknown', 'its encoding cannot be read');
  if (await isDeadFile(proposal, file)) return whole(file, 'inert', 'dead code');
  const source = await sourceOf(path, language, proposal.after);
  const before = oldText === undefined ? undefined : await read(source, oldText);
  const after = newText === undefined ? undefined : await read(source, newText);
  if ((oldBytes && !before) || (newBytes && !after))
    return whole(file, 'unknown', 'it is too large to parse');
  return settleByForm({ file, source, before, after });
}

/** Leaves the file open where more than comments, layout or types changed. */
function settleByForm(open: OpenFile): FunctionEvidence | OpenFile {
  const { file, before, after } = open;
  const isTypes = /\.[cm]?tsx?$/.test(file.path);
  // An empty form is the root's two words.
  if (!before || !after)
    return isTypes && (before ?? after)?.form.length === 2 ? whole(file, 'inert', 'types') : open;
  const directive = changedDirective(before.directives, after.directives);
  if (directive)
    open.directive = {
      ...whole(file, 'unknown', 'a comment changed that a tool obeys or runs'),
      line: directive.line,
    };
  if (haveOneForm(before.form, after.form) && !isMisreadWhereChanged(open))
    return (
      open.directive ?? whole(file, 'inert', isTypes ? 'comments, layout or types' : 'comments and layout')
    );
  return open;
}

function isMisreadWhereChanged({ file, before, after }: OpenFile): boolean {
  const touches = (lines: number[], reading?: Reading): boolean =>
    reading?.errors.some(({ line, endLine }) => lines.some((each) => each >= line && each <= endLine)) ??
    false;
  return touches(file.removed, before) || touches(file.added, after);
}

async function whyInert(proposal: Proposal, open: OpenFile): Promise<string | undefined> {
  const { file, before, after } = open;
  if (!before || !after) return undefined;
  if (await isSameCode(open, file.oldText ?? '')) return 'local renames';
  if (after.form.length >= before.form.length) return undefined;
  for (const text of withoutDeadCode(file, await deadIn(proposal, file.path)))
    if (await isSameCode(open, text)) return 'dead code';
  return undefined;
}

/** Whether these files differ by renames alone, which hold across the project. */
async function areRenames(proposal: Proposal, files: OpenFile[]): Promise<boolean> {
  const renames: Rename[] = [];
  for (const { file, source } of files) {
    const { path, oldText, newText } = file;
    if (oldText === undefined || newText === undefined) return false;
    const [before, after] = [await readParts(source, oldText), await readParts(source, newText)];
    const found = before && after && renamesBetween(path, oldText, before.whole, after.whole);
    if (!found) return false;
    renames.push(...found);
  }
  const edits = await editsOfRenames(proposal, renames);
  if (!edits) return false;
  // A file that changed only in layout has missed the rename.
  const missed = [...edits.keys()].filter((path) => !files.some(({ file }) => file.path === path));
  for (const path of missed) if (!(await isOnlyForTests(proposal, path))) return false;
  for (const open of files)
    if (!(await isSameCode(open, applyEdits(open.file.oldText ?? '', edits.get(open.file.path) ?? []))))
      return false;
  return true;
}

async function isMove(proposal: Proposal, files: OpenFile[]): Promise<boolean> {
  const planned = await textsAfterMove(proposal, files);
  for (const [open, text] of planned ?? []) if (!(await isSameCode(open, text))) return false;
  return planned !== undefined;
}

/** Reads the change, with no copy and no test run. */
export async function sortChanges(proposal: Proposal): Promise<Sorted> {
  const sorted: Sorted = { settled: [], changes: [] };
  const left: OpenFile[] = [];
  for (const file of proposal.files) {
    const open = await look(proposal, file);
    if ('level' in open) {
      sorted.settled.push(open);
      continue;
    }
    if (open.directive) sorted.settled.push(open.directive);
    const how = await whyInert(proposal, open);
    if (isMisreadWhereChanged(open))
      sorted.settled.push(whole(file, 'unknown', 'it parses only in part where it changed'));
    else if (how) sorted.settled.push(whole(file, 'inert', how));
    else left.push(open);
  }
  const how = (await areRenames(proposal, left)) ? 'renames' : (await isMove(proposal, left)) && 'a move';
  if (how) {
    sorted.settled.push(...left.map(({ file }) => whole(file, 'inert', how)));
    return sorted;
  }
  const levels = await relocated(proposal, left);
  if (levels) return { ...sorted, settled: [...sorted.settled, ...levels] };
  for (const open of left) await sortFunctions(proposal, open, sorted);
  return sorted;
}
