import { oneLine } from '../../../../system/wording.ts';
import { type Check, type Condition, conditionsOf } from '../reading/facts.ts';
import { claimThat, termOfClaim } from '../reading/matchers.ts';
import { subterms, type Term, textsIn } from '../reading/terms.ts';
import type { CodeChange } from './code-change.ts';
import {
  at,
  CHANGED,
  concernsCode,
  type Distance,
  furthest,
  keepsValues,
  type Measure,
  SAME,
  UNCLEAR,
} from './distance.ts';

/** An old check, and what became of it. */
export interface Fate extends Distance {
  old: Check;
  now?: Check;
  weakened?: boolean;
  /** The first thing that newly stands between it and a failure. */
  hindrance?: Condition;
}

export interface Judge {
  code: CodeChange;
  measure: Measure;
}

/** Past this many pairs, a check is looked for only in the test of its own title. */
const MOST_PAIRS = 20_000;

/** Whether an old check is now one row of a table that a new check runs through. */
function isRowOf(old: Check, now: Check): boolean {
  const isLooped = (check: Check): boolean => subterms(check.term).some(({ type }) => type === 'each');
  if (old.relation !== now.relation || old.strictness > now.strictness || isLooped(old)) return false;
  const fills = (part: Term, whole: Term, row: Set<string>): boolean => {
    if (part.key === whole.key) return true;
    let root = whole;
    while (/^(item|member)$/.test(root.type) && root.kids[0]) root = root.kids[0];
    if (root.type === 'each') return row.has(part.key);
    const sameForm = part.type === whole.type && !part.text && part.kids.length === whole.kids.length;
    return sameForm && part.kids.every((kid, position) => fills(kid, whole.kids[position] as Term, row));
  };
  const tables = subterms(now.term).filter(({ type }) => type === 'each');
  const rows = tables.flatMap((table) => subterms(table).find(({ type }) => type === 'list')?.kids ?? []);
  return rows.some((row) => fills(old.term, now.term, new Set(subterms(row).map(({ key }) => key))));
}

/** The old claim, `or` something else. */
function hasWayOut(old: Check, now: Check): boolean {
  const ways = now.relation === 'truthy' ? (now.operands[0]?.kids ?? []) : [];
  const isOld = (way: Term): boolean => termOfClaim(claimThat(way, true)).key === old.term.key;
  return ways.some(({ key }) => key === 'sign:or' || key === 'sign:||') && ways.some(isOld);
}

type ClaimDistance = Distance & { weakened?: boolean };

function betweenOperands(old: Check, operands: Term[], measure: Measure): Distance {
  return furthest(
    old.operands.map((operand, position) =>
      measure(operand, operands[position] as Term, old.relation === 'delegated'),
    ),
  );
}

/** For two claims of one relation, where the new has lost no operand. */
function withinRelation(old: Check, now: Check, measure: Measure): ClaimDistance {
  const [first, second] = now.operands;
  const ways = old.relation === 'equal' ? [now.operands, now.operands.toReversed()] : [now.operands];
  const [best] = ways
    .map((operands) => betweenOperands(old, operands, measure))
    .sort((one, other) => one.level - other.level) as [Distance];
  const isEmpty = second && first?.key === second.key && old.operands[0]?.key !== old.operands[1]?.key;
  if (isEmpty || now.strictness < old.strictness || (old.awaited && !now.awaited))
    return { ...at(CHANGED), weakened: true };
  const gains = old.operands.length < now.operands.length && old.relation !== 'throws';
  if (!gains) return best;
  return now.operands.at(-1)?.text.startsWith('"')
    ? furthest([best, at(UNCLEAR)])
    : { ...at(CHANGED), weakened: true };
}

function betweenClaims(old: Check, now: Check, { measure, code }: Judge): ClaimDistance {
  if (old.relation === now.relation && old.operands.length <= now.operands.length)
    return withinRelation(old, now, measure);
  const expected = { truthy: 'literal:true', falsy: 'literal:false' }[old.relation];
  if (expected && now.relation === 'equal' && now.operands[1]?.key === expected)
    return betweenOperands(old, now.operands, measure);
  if (hasWayOut(old, now)) return { ...at(CHANGED), weakened: true };
  const sameSubject = old.operands.some(({ key }) => now.operands.some((each) => each.key === key));
  const looser =
    now.relation === 'step' || old.relation === now.relation || (old.relation === 'equal' && sameSubject);
  if (!looser && (keepsValues(old.term, now.term) || concernsCode(old.term, now.term, code)))
    return at(UNCLEAR);
  // It may now be made by a function that this change does not show.
  const isHandedOn =
    now.relation === 'step' &&
    old.operands.every(
      (each) =>
        now.operands[0]?.kids.includes(each) || now.operands[0]?.kids.some(({ key }) => key === each.key),
    );
  return isHandedOn && old.operands.length > 1 ? at(UNCLEAR) : { ...at(CHANGED), weakened: sameSubject };
}

function fateOf(old: Check, now: Check, judge: Judge): Fate {
  const claim = betweenClaims(old, now, judge);
  const isRow = claim.level > SAME && isRowOf(old, now);
  const before = conditionsOf(old);
  const conditions = conditionsOf(now)
    .filter(({ kind }) => kind !== 'only' && !(isRow && kind === 'loop'))
    .map((condition) => {
      const alike = before.filter(({ kind }) => kind === condition.kind);
      const distances = alike.map(({ term }) => judge.measure(term, condition.term));
      const isVague =
        condition.kind === 'callback' ||
        (condition.kind === 'loop' && !alike.some(({ term }) => term.type === condition.term.type));
      const [distance = at(CHANGED)] = distances.sort((one, other) => one.level - other.level);
      return { condition, ...distance, level: isVague ? Math.min(distance.level, UNCLEAR) : distance.level };
    });
  const [worst] = conditions.toSorted((one, other) => other.level - one.level);
  const own = isRow ? { ...at(SAME), isRow } : claim;
  const hindered =
    worst &&
    worst.level > SAME &&
    (worst.level > own.level ||
      worst.condition.kind === 'mock' ||
      (worst.condition.kind === 'loop' && worst.level === own.level && !claim.weakened));
  return {
    ...own,
    ...furthest([own, ...conditions]),
    old,
    now,
    hindrance: hindered ? worst.condition : undefined,
  };
}

function likeness({ old, now }: Fate): number {
  if (!now) return 0;
  const words = (check: Check): string[] => [
    ...textsIn(check.term, 'literal'),
    ...textsIn(check.term, 'name'),
  ];
  const [was, is] = [words(old), new Set(words(now))];
  const shared = was.filter((word) => is.has(word)).length / Math.max(was.length, is.size, 1);
  return shared + (old.owner.title === now.owner.title ? 1 : 0) + (old.term.key === now.term.key ? 0.5 : 0);
}

function grouped(checks: Iterable<Check>, keyOf: (check: Check) => string): Map<string, Check[]> {
  const groups = new Map<string, Check[]>();
  for (const check of checks) {
    const key = keyOf(check);
    if (!groups.get(key)?.push(check)) groups.set(key, [check]);
  }
  return groups;
}

interface Round {
  judge: Judge;
  /** The new checks that are still free. */
  gained: Set<Check>;
  accepts(fate: Fate): boolean;
  /** The first that is accepted will do. */
  hurried: boolean;
}

function bestFate(old: Check, heirs: Check[], { judge, gained, accepts, hurried }: Round): Fate | undefined {
  const found: Fate[] = [];
  for (const now of heirs) {
    const fate =
      gained.has(now) &&
      (old.owner.kind === 'helper' || now.owner.kind !== 'helper') &&
      fateOf(old, now, judge);
    if (fate && accepts(fate) && found.push(fate) && hurried) break;
  }
  const [best] = found.sort(
    (one, other) => likeness(other) - other.level / 4 - likeness(one) + one.level / 4,
  );
  return best;
}

/** Finds each old check among the new, wherever it now stands. Gives their fates, and the checks that are new. */
export function pairChecks(olds: Check[], news: Check[], judge: Judge): { fates: Fate[]; gained: Check[] } {
  const [lost, gained, fates] = [new Set(olds), new Set(news), [] as Fate[]];
  const title = ({ owner }: Check): string => owner.title;
  const round = (
    keyOf: (check: Check) => string,
    accepts: (fate: Fate) => boolean,
    hurried: boolean,
  ): void => {
    const groups = grouped(gained, keyOf);
    for (const old of lost) {
      const fate = bestFate(old, groups.get(keyOf(old)) ?? [], { judge, gained, accepts, hurried });
      if (!fate) continue;
      fates.push(fate);
      lost.delete(old);
      if (!('isRow' in fate) && old.relation !== 'step') gained.delete(fate.now as Check);
    }
  };
  const isSame = ({ level }: Fate): boolean => level === SAME;
  const anywhere = (): ((check: Check) => string) =>
    lost.size * gained.size > MOST_PAIRS ? title : (): string => '';
  round((check) => `${check.owner.source.path} ${title(check)} ${check.term.key}`, isSame, true);
  round((check) => `${title(check)} ${check.term.shape}`, isSame, true);
  round((check) => check.term.shape, isSame, true);
  round(anywhere(), isSame, true);
  const kept = new Set(fates.map(({ now }) => now));
  for (const check of gained) if (kept.has(check) && check.relation === 'step') gained.delete(check);
  round(
    (check) => check.term.key,
    () => true,
    false,
  );
  // New set-up changes every term of a test at once, so that only the wording tells its checks apart.
  round(
    (check) => `${title(check)} ${check.relation} ${oneLine(check.text)}`,
    () => true,
    false,
  );
  const isLike = (fate: Fate): boolean =>
    likeness(fate) > (fate.level === UNCLEAR ? 0.4 : 1.2) || Boolean(fate.weakened && likeness(fate) >= 1);
  round(
    anywhere(),
    (fate) => isLike(fate) && (fate.old.relation !== 'step' || fate.now?.relation === 'step'),
    false,
  );
  return { fates: [...fates, ...[...lost].map((old) => ({ ...at(CHANGED), old }))], gained: [...gained] };
}
