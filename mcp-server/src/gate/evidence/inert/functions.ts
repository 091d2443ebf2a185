import type { Proposal } from '../../proposal.ts';
import { type ChangedFunction, type Extent, evidenceOf, TOP_LEVEL, type Version } from '../changed-code.ts';
import { changedFunctions } from '../changes/changed-functions.ts';
import type { FunctionEvidence } from '../evidence.ts';
import { deadIn } from './dead-code.ts';
import { haveOneForm, type Word } from './form.ts';
import { readParts } from './reading.ts';
import { type OpenFile, type Sorted, whole } from './sorted.ts';

/** The form of each function on one side. That of the top level lacks the changed functions. */
async function formsOf(
  { source }: OpenFile,
  text: string | undefined,
  functions: ChangedFunction[],
  side: 'before' | 'after',
): Promise<Map<ChangedFunction, Word[] | undefined>> {
  const inner = functions.filter((each) => each.name !== TOP_LEVEL && each[side]);
  const extents = inner.flatMap((each) => each[side] ?? []);
  const parts = text === undefined ? undefined : await readParts(source, text, extents);
  return new Map(
    functions.map((each) => [
      each,
      each.name === TOP_LEVEL ? parts?.rest : parts?.functions[inner.indexOf(each)],
    ]),
  );
}

/** Whether its decorators and its `export` are as they were. */
function changesOnlyInside(version: Version | undefined): boolean {
  return version?.changed.every(({ start, end }) => start >= version.start && end <= version.end) ?? false;
}

function isMisread({ name }: ChangedFunction, version: Version | undefined, errors: Extent[] = []): boolean {
  return (
    name !== TOP_LEVEL &&
    errors.some(({ start, end }) => version && start <= version.end && end >= version.start)
  );
}

/** Sorts a file's changed functions into those that need no run, and those that do. */
export async function sortFunctions(proposal: Proposal, open: OpenFile, sorted: Sorted): Promise<void> {
  const { path, oldText, newText } = open.file;
  const { language } = open.source;
  const all = (await changedFunctions(path, language, oldText, newText)) ?? [];
  if (all.length === 0) {
    sorted.settled.push(whole(open.file, 'unknown', 'it changed outside its code'));
    return;
  }
  const [before, after] = [
    await formsOf(open, oldText, all, 'before'),
    await formsOf(open, newText, all, 'after'),
  ];
  const dead = all.some((each) => !each.after) ? await deadIn(proposal, path) : [];
  const settle = (changed: ChangedFunction): FunctionEvidence | undefined => {
    if (
      isMisread(changed, changed.before, open.before?.errors) ||
      isMisread(changed, changed.after, open.after?.errors)
    )
      return evidenceOf(changed, 'unknown', 'it parses only in part');
    const [old, fresh, gone] = [before.get(changed), after.get(changed), !changed.after && changed.before];
    if (
      gone &&
      dead.some(
        ({ kind, line, endLine }) =>
          kind === 'unused-function' && line <= gone.line && endLine >= gone.endLine,
      )
    )
      return evidenceOf(changed, 'inert', 'dead code');
    const isSame =
      old && fresh && haveOneForm(old, fresh) && [changed.before, changed.after].every(changesOnlyInside);
    return isSame ? evidenceOf(changed, 'inert', 'layout or local renames') : undefined;
  };
  const settled = all.map(settle);
  const functions = all.filter((_, at) => !settled[at]);
  const isDead = settled.some((each) => each?.how === 'dead code' || each?.level === 'unknown');
  // The file's form has changed, so if each part is as it was, their order has changed.
  if (functions.length === 0 && !isDead) sorted.settled.push(whole(open.file, 'unknown', 'its parts moved'));
  else sorted.settled.push(...settled.flatMap((each) => each ?? []));
  if (functions.length > 0) sorted.changes.push({ path, language, oldText, newText, functions });
}
