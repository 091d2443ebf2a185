import type { ChangedFunction } from '../changed-code.ts';
import { binaryOf, callOf } from './constructs.ts';
import type { Dialect } from './dialects.ts';
import { samePaths } from './paths/same-paths.ts';
import {
  conditionsOf,
  dropped,
  halted,
  movedBoundary,
  negated,
  otherOperator,
  otherValue,
  type Probe,
  silenced,
} from './probe.ts';
import type { CodeSide, Sides } from './sides.ts';
import { slipBetween } from './slips.ts';
import { field, type Syntax, shapeOf, within } from './syntax.ts';
import { piecesOf, type Word, wordsOnlyIn } from './words.ts';

/** At the boundary of a comparison that one of these replaces, both branches give the same. */
const CLAMP: RegExp = /^(min|max|clamp|abs|saturating_sub)$/i;
/** Good tests need not notice the room that is set aside, or the wording of a failure. */
const INCIDENTAL: RegExp = /^(make|Grow|with_capacity|reserve|Errorf|panic|expect)$/;

/** How a function's two versions are related, and so what the tests must notice. */
export type Plan =
  /** They take the same paths. A few probes show that the tests look at the change; these are in order of use. */
  | { kind: 'same'; probes: Probe[]; assumed: string[] }
  /** The new one uses other means. The tests must notice each probe of what is new, and of what is lost. */
  | { kind: 'rewrite'; probes: Probe[]; oldProbes: Probe[] }
  | { kind: 'slip'; why: string };

function nodesOf(node: Syntax, side: CodeSide): Syntax[] {
  return piecesOf(node, side).flatMap((piece) => within(piece));
}

/** A leaf is known by what holds it. */
function markOf(node: Syntax): string {
  return node.children.length === 0 && node.parent
    ? `${node.text} in ${shapeOf(node.parent)}`
    : shapeOf(node);
}

/** Those of `nodes` that the other version has nowhere. */
function onlyAmong(nodes: Syntax[], others: Syntax[]): Syntax[] {
  const kept = new Set(others.map(markOf));
  return nodes.filter((node) => !kept.has(markOf(node)));
}

/** Those of `nodes` that the other version does not have as often, since any of them may be the one. */
function changedAmong(nodes: Syntax[], others: Syntax[]): Syntax[] {
  const surplus = new Map<string, number>();
  for (const mark of nodes.map(markOf)) surplus.set(mark, (surplus.get(mark) ?? 0) + 1);
  for (const mark of others.map(markOf)) surplus.set(mark, (surplus.get(mark) ?? 0) - 1);
  return nodes.filter((node) => (surplus.get(markOf(node)) ?? 0) > 0);
}

function distinct(probes: Probe[]): Probe[] {
  const seen = new Set<string>();
  return probes.filter(({ node, what }) => !seen.has(node.start + what) && seen.add(node.start + what));
}

function isIncidental(node: Syntax | undefined): boolean {
  if (!node || node.isFunction) return false;
  const name = callOf(node)?.name ?? field(node, 'macro')?.text ?? '';
  return /^(throw|raise)_statement$/.test(node.type) || INCIDENTAL.test(name) || isIncidental(node.parent);
}

/** What any test that checks the result should notice. */
export function coarse(all: Syntax[], dialect: Dialect): Probe[] {
  const nodes = all.filter((node) => !isIncidental(node));
  const conditions = nodes.flatMap(conditionsOf);
  // Only a test of the boundary would notice another value in a condition.
  const tested = new Set(conditions.flatMap((condition) => within(condition)));
  const computed = nodes.filter((node) => !tested.has(node));
  return [
    ...conditions.map((condition) => negated(condition, dialect)),
    ...computed.flatMap(otherOperator),
    ...computed.flatMap(otherValue),
    ...nodes.flatMap((node) => dropped(node, dialect)),
  ];
}

/** What only a test of the details notices, the likeliest places of a slip first. */
function fine(changed: Syntax[], words: Word[], dialect: Dialect, hasBoundaries: boolean): Probe[] {
  const conditions = changed.flatMap(conditionsOf).filter((condition) => changed.includes(condition));
  const isChanged = ({ node }: Probe): boolean => changed.includes(node);
  return distinct([
    ...(hasBoundaries ? changed.flatMap(movedBoundary) : []),
    ...words.flatMap(({ node }) => otherValue(node)),
    ...conditions.flatMap((condition) => silenced(condition, dialect)).filter(isChanged),
    ...words.flatMap(({ node }) => (binaryOf(node) ? otherOperator(node) : [])),
    ...changed
      .flatMap((node) => [...dropped(node, dialect), ...halted(node, dialect)])
      .map((probe) => ({ ...probe, isLastResort: true })),
  ]);
}

/** The plan for a function that both sides have, perhaps in two files. */
export function planFor(
  old: ChangedFunction,
  fresh: ChangedFunction,
  sides: Sides,
  dialect: Dialect,
): Plan | undefined {
  const [before, after] = [sides.before.functions.get(old), sides.after.functions.get(fresh)];
  if (!before || !after) return undefined;
  const isOutside = [old.before, fresh.after].some((version) =>
    version?.changed.some(({ start, end }) => start < version.start || end > version.end),
  );
  if (old === fresh && isOutside) return { kind: 'slip', why: 'the way it is declared has changed' };
  const [oldNodes, newNodes] = [nodesOf(before, sides.before), nodesOf(after, sides.after)];
  const assumed = samePaths(dialect, sides, before, after);
  if (assumed) {
    const probes = coarse(onlyAmong(newNodes, oldNodes), dialect);
    return {
      kind: 'same',
      probes: distinct(probes.length > 0 ? probes : coarse(newNodes, dialect)),
      assumed,
    };
  }
  const lost = wordsOnlyIn(before, sides.before, after, sides.after);
  const gained = wordsOnlyIn(after, sides.after, before, sides.before);
  const why = slipBetween(piecesOf(before, sides.before), piecesOf(after, sides.after), lost, gained);
  if (why) return { kind: 'slip', why };
  const isClamped = gained.some(({ kind, text }) => kind === 'call' && CLAMP.test(text));
  const changed = changedAmong(newNodes, oldNodes);
  const probes = fine(changed, gained, dialect, true);
  return {
    kind: 'rewrite',
    probes: probes.length > 0 ? probes : distinct(coarse(changed, dialect)).slice(0, 2),
    oldProbes: fine(changedAmong(oldNodes, newNodes), lost, dialect, !isClamped),
  };
}
