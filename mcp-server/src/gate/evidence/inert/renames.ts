import type { Codebase } from '../../../analysis/codebase.ts';
import { planRename, type RenamePlan, type RenameRequest } from '../../../analysis/rename/plan-rename.ts';
import { RatchetError } from '../../../system/errors.ts';
import type { TextEdit } from '../../../system/text-edits.ts';
import type { Proposal } from '../../proposal.ts';
import type { Word } from './form.ts';

const MOST_RENAMES = 12;
const NAME: RegExp = /^#?[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
/** Doubts about places where nothing runs. */
const HARMLESS: RegExp = /^(in a comment|in documentation|a related name|a file that is named after it)/;
const FUNCTION_OR_VARIABLE: RegExp = /\b(function\*?|def|func|fn|const|let|var|static)\s/;

export interface Rename {
  from: string;
  to: string;
  file: string;
  line: number;
}

export function isHarmless({ reason }: { reason: string }): boolean {
  return HARMLESS.test(reason);
}

/** The names that were swapped, if nothing else tells the two forms apart. */
export function renamesBetween(
  file: string,
  oldText: string,
  before: Word[],
  after: Word[],
): Rename[] | undefined {
  // The order of declarations can follow their names, so the words are taken in the order of the text.
  const placed = (words: Word[]): Word[] =>
    words.filter(({ start }) => start !== undefined).sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
  const [old, fresh] = [placed(before), placed(after)];
  if (old.length !== fresh.length) return undefined;
  const renames = new Map<string, Rename>();
  for (const [at, { text: from, start, variable }] of old.entries()) {
    const to = fresh[at]?.text ?? '';
    if (to === from || variable || renames.has(`${from} ${to}`)) continue;
    if (!NAME.test(from) || !NAME.test(to)) return undefined;
    renames.set(`${from} ${to}`, { from, to, file, line: oldText.slice(0, start).split('\n').length });
  }
  return [...renames.values()];
}

/** By its language's rules. `ahead` is what stands before the name on the line that declares it. */
function isInternal(file: string, name: string, ahead: string, isCalled: boolean): boolean {
  if (file.endsWith('.java')) return /\bprivate\b/.test(ahead) && (isCalled || /\bstatic\b/.test(ahead));
  if (file.endsWith('.go')) return /^\P{Lu}/u.test(name) && FUNCTION_OR_VARIABLE.test(ahead);
  if (file.endsWith('.rs') && /\bpub\s/.test(ahead)) return false;
  if (file.endsWith('.py')) return name.startsWith('_') && (ahead === '' || /\bdef\s/.test(ahead));
  return name.startsWith('#') || FUNCTION_OR_VARIABLE.test(ahead) || (/\bprivate\b/.test(ahead) && isCalled);
}

/** Whether only the project's own code can know the name: no serializer, framework or caller by keyword. */
function isUnobserved({ from, declaration, sure, doubtful, moves }: RenamePlan, codebase: Codebase): boolean {
  if (!declaration || moves.length > 0 || sure.length < 2) return false;
  if (!doubtful.every(isHarmless)) return false;
  const lines = codebase.text(declaration.file)?.split('\n') ?? [];
  const line = lines[declaration.line - 1] ?? '';
  const word = from.replaceAll('$', '\\$');
  const ahead = line.slice(0, line.search(new RegExp(`(?<![\\w$])${word}(?![\\w$])`)));
  if (/^\s*(@|#\[(?!inline|must_use|allow))/.test(`${lines[declaration.line - 2]}`) || ahead.includes('@'))
    return false;
  if (/\b(class|struct|enum|type|record)\s/.test(ahead) || /\bdef .*\(|\blambda\b/.test(ahead)) return false;
  // A function that is handed out carries its name with it.
  const handsOut = new RegExp(
    `(\\b(return|new|default)|[=:])\\s*${word}\\s*($|[;,})])|\\bnew ${word}\\b|\\b${word}\\.(name|__name__|prototype)\\b`,
  );
  const isFunction = /\b(function|def|class)\b|=>/.test(line);
  if (isFunction && sure.some(({ text }) => handsOut.test(text))) return false;
  const isCalled = line.slice(ahead.length + from.length).startsWith('(');
  return isInternal(declaration.file, from, ahead, isCalled);
}

/** Only the file that declares the name gives a plan. */
export async function planOf(codebase: Codebase, places: RenameRequest[]): Promise<RenamePlan | undefined> {
  for (const place of places) {
    try {
      return await planRename(codebase, place);
    } catch (error) {
      if (!(error instanceof RatchetError)) throw error;
    }
  }
  return undefined;
}

/**
 * The edits that make these renames everywhere, where each is sure, collides with nothing and stays
 * inside the change. A name that a package exports is for the guard of the public interface to judge.
 */
export async function editsOfRenames(
  proposal: Proposal,
  renames: Rename[],
): Promise<Map<string, TextEdit[]> | undefined> {
  const distinct = [...new Map(renames.map((rename) => [`${rename.from} ${rename.to}`, rename])).values()];
  // Each is checked for collisions alone, so no two may meet.
  const names = distinct.flatMap(({ from, to }) => [from, to]);
  if (distinct.length === 0 || distinct.length > MOST_RENAMES || new Set(names).size < names.length)
    return undefined;
  const codebase = await proposal.before.codebase();
  const edits = new Map<string, TextEdit[]>();
  for (const rename of distinct) {
    const plan = await planOf(
      codebase,
      renames.filter(({ from }) => from === rename.from),
    );
    if (!plan || !isUnobserved(plan, codebase)) return undefined;
    for (const [file, each] of plan.edits) edits.set(file, [...(edits.get(file) ?? []), ...each]);
  }
  return [...edits.keys()].every((file) => proposal.files.some(({ path }) => path === file))
    ? edits
    : undefined;
}
