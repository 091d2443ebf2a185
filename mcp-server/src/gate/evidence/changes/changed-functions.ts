import { diffArrays } from 'diff';
import type { Language } from '../../../analysis/languages/languages.ts';
import { withTree } from '../../../analysis/parsing/parser.ts';
import { type ChangedFunction, type Extent, TOP_LEVEL, type Version } from '../changed-code.ts';
import { type Outline, outlineOf, type Token, type Unit } from './outline.ts';

/** Past this many edits, all of a function counts as changed. */
const MOST_EDITS = 2000;

type Pair = [Unit | undefined, Unit | undefined];

function isSame(before: Unit, after: Unit): boolean {
  return (
    before.shape.length === after.shape.length && before.shape.every((part, at) => part === after.shape[at])
  );
}

/** Several may share a name, so those that are alike pair first, and the rest in order. */
function pairUp(before: Unit[], after: Unit[]): Pair[] {
  const left = new Map<string, Unit[]>();
  for (const unit of before) left.set(unit.name, [...(left.get(unit.name) ?? []), unit]);
  const take = (unit: Unit, fits: (old: Unit) => boolean): Unit | undefined => {
    const namesakes = left.get(unit.name) ?? [];
    const at = namesakes.findIndex(fits);
    return at < 0 ? undefined : namesakes.splice(at, 1)[0];
  };
  const alike = after.map((unit) => take(unit, (old) => isSame(old, unit)));
  const pairs = after.map((unit, at): Pair => [alike[at] ?? take(unit, () => true), unit]);
  return [...pairs, ...[...left.values()].flat().map((unit): Pair => [unit, undefined])];
}

function stretch(tokens: Extent[]): Extent[] {
  const [first, last] = [tokens[0], tokens.at(-1)];
  return first && last
    ? [{ start: first.start, end: last.end, line: first.line, endLine: last.endLine }]
    : [];
}

function differences(before: Token[], after: Token[]): [Extent[], Extent[]] {
  const texts = (tokens: Token[]): string[] => tokens.map(({ text }) => text);
  const parts = diffArrays(texts(before), texts(after), { maxEditLength: MOST_EDITS });
  if (!parts) return [stretch(before), stretch(after)];
  const changed: [Extent[], Extent[]] = [[], []];
  let [oldAt, newAt] = [0, 0];
  for (const { count, added, removed } of parts) {
    if (removed) changed[0].push(...stretch(before.slice(oldAt, oldAt + count)));
    if (added) changed[1].push(...stretch(after.slice(newAt, newAt + count)));
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  return changed;
}

function versionOf({ start, end, line, endLine }: Unit, changed: Extent[]): Version {
  return { start, end, line, endLine, changed };
}

function changeOf(file: string, [before, after]: Pair): ChangedFunction[] {
  if (before && after && isSame(before, after)) return [];
  let changed = differences(before?.tokens ?? [], after?.tokens ?? []);
  // The same tokens make another tree, as after a line break that follows `return`.
  if (changed.flat().length === 0) changed = [stretch(before?.tokens ?? []), stretch(after?.tokens ?? [])];
  return [
    {
      file,
      name: (after ?? before)?.name ?? TOP_LEVEL,
      before: before && versionOf(before, changed[0]),
      after: after && versionOf(after, changed[1]),
    },
  ];
}

/** The rest of a file, in which only the functions that both sides have hold a place. */
function restOf({ top }: Outline, kept: Set<Unit | undefined>): Unit {
  const tokens = top.tokens.filter((token) => !top.places.has(token) || kept.has(top.places.get(token)));
  return { ...top, tokens, shape: [...top.shape, ...tokens.map(({ text }) => text)] };
}

function changesBetween(file: string, before?: Outline, after?: Outline): ChangedFunction[] {
  const pairs = pairUp(before?.functions ?? [], after?.functions ?? []);
  const kept = new Set(pairs.filter(([old, fresh]) => old && fresh).flat());
  const rest: Pair = [before && restOf(before, kept), after && restOf(after, kept)];
  const hasRest = rest.some((unit) => unit && unit.tokens.length > 0);
  return [...pairs, ...(hasRest ? [rest] : [])].flatMap((pair) => changeOf(file, pair));
}

/** `undefined` where a side cannot be parsed within the limits. */
export async function changedFunctions(
  path: string,
  language: Language,
  oldText: string | undefined,
  newText: string | undefined,
): Promise<ChangedFunction[] | undefined> {
  const outlines: (Outline | undefined)[] = [];
  for (const text of [oldText, newText]) {
    const outline =
      text === undefined
        ? undefined
        : await withTree(language.grammar, path, text, ({ root }) => outlineOf(root, language));
    if (text !== undefined && !outline) return undefined;
    outlines.push(outline);
  }
  return changesBetween(path, outlines[0], outlines[1]);
}
