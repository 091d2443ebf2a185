import { wordsOf } from '../../../../analysis/modules/shared/words.ts';
import { lastName, type Term, termOf, textsIn } from '../reading/terms.ts';
import { type CodeChange, isAmong } from './code-change.ts';

/** How far a term has gone from an old one. `SAME` allows for gains and for what follows the code. */
export const SAME = 0;
export const UNCLEAR = 1;
export const CHANGED = 2;

export interface Distance {
  level: number;
  /** What the tests followed: `[old, new]` names or modules. An empty pair is no such replacement. */
  followed: Followed[];
}
export type Followed = [kind: 'name' | 'module', from: string, to: string] | [];

export type Measure = (before: Term, after: Term, mayGrow?: boolean) => Distance;

const NO_DISTANCE: Distance = { level: SAME, followed: [] };
const LOGIC: RegExp = /^sign:(&&|\|\||\?\?|and|or|if|\?)$/;

export function at(level: number, ...followed: Followed[]): Distance {
  return { level, followed };
}

export function furthest(distances: Distance[]): Distance {
  const followed = new Map(distances.flatMap((each) => each.followed).map((each) => [each.join(' '), each]));
  return {
    level: distances.reduce((most, { level }) => Math.max(most, level), SAME),
    followed: [...followed.values()],
  };
}

export function keepsValues(before: Term, after: Term): boolean {
  const kept = new Set(textsIn(after, 'literal'));
  return textsIn(before, 'literal').every((value) => kept.has(value));
}

function namesOnlyIn(one: Term, other: Term): string[] {
  const others = new Set(textsIn(other, 'name'));
  return textsIn(one, 'name').filter((name) => !others.has(name));
}

/** Whether what differs between two terms was itself changed in the code. */
export function concernsCode(before: Term, after: Term, code: CodeChange): boolean {
  return (
    namesOnlyIn(before, after).some((name) => code.left.has(name)) ||
    namesOnlyIn(after, before).some((name) => code.arrived.has(name))
  );
}

function renamed(from: string, to: string, code: CodeChange): boolean {
  return (
    (code.left.has(from) && code.arrived.has(to)) ||
    (isAmong(code.removed, from) && isAmong(code.created, to))
  );
}

function betweenLeaves(before: Term, after: Term, code: CodeChange): Distance {
  const [from, to] = [before.text, after.text];
  if (before.type === 'name') {
    if (renamed(from, to, code)) return at(SAME, ['name', from, to]);
    return at(code.words.has(from) || code.words.has(to) ? UNCLEAR : CHANGED);
  }
  if (before.type === 'module')
    return isAmong(code.removed, from) ? at(SAME, ['module', from, to]) : at(UNCLEAR);
  if (before.type !== 'literal') return at(before.type === 'sign' ? CHANGED : UNCLEAR);
  // A string may spell a name or a path, as the target of a mock does.
  const [was, now] = [wordsOf(from), wordsOf(to)];
  const pairs = was
    .map((word, position) => [word, now[position] ?? ''] as const)
    .filter(([one, other]) => one !== other);
  const spellsNames = /^"[\w./@-]+"$/.test(from) && was.length === now.length && pairs.length > 0;
  if (spellsNames && pairs.every((pair) => renamed(...pair, code))) return at(SAME, []);
  return at(CHANGED);
}

/** Pairs each old term with a new one that is the same, in any order. */
function pairUp(
  olds: Term[],
  news: Term[],
  measure: Measure,
): { found: Distance[]; lost: Term[]; gained: Term[] } {
  const gained = [...news];
  const take = (position: number): boolean => position >= 0 && gained.splice(position, 1).length > 0;
  const found: Distance[] = [];
  const lost = olds
    .filter((old) => !take(gained.findIndex(({ key }) => key === old.key)))
    .filter((old) => {
      const partner = gained.find((each) => measure(old, each).level === SAME);
      if (partner) found.push(measure(old, partner));
      return !partner || !take(gained.indexOf(partner));
    });
  return { found, lost, gained };
}

/** Arguments may come, go, change places or be regrouped with their function's parameters, but keep their values. */
function betweenArguments(before: Term, after: Term, measure: Measure): Distance {
  const { found, lost, gained } = pairUp(before.kids.slice(1), after.kids.slice(1), measure);
  const [was, now] = [termOf('list', lost), termOf('list', gained)];
  const follows =
    gained.length === 0 || lost.length === 0 || (keepsValues(was, now) && keepsValues(now, was));
  const inPlace =
    before.kids.length === after.kids.length &&
    lost.every((each, position) => each.type === gained[position]?.type);
  if (follows) return furthest([...found, at(SAME, [])]);
  return at(inPlace && !keepsValues(was, now) ? CHANGED : UNCLEAR, []);
}

/** For a call whose arguments changed along with its function's name or parameters. */
function betweenCalls(before: Term, after: Term, code: CodeChange, measure: Measure): Distance | undefined {
  const [[first], [second]] = [before.kids, after.kids];
  if (!first || !second) return undefined;
  const callee = measure(first, second);
  const resigned = code.resigned.has(lastName(second)) && second.type !== 'call';
  const differs =
    before.kids.length !== after.kids.length ||
    before.kids.some(
      (kid, position) => position > 0 && measure(kid, after.kids[position] as Term).level > SAME,
    );
  return differs && (resigned || callee.followed.some(([kind]) => kind === 'name'))
    ? furthest([callee, betweenArguments(before, after, measure)])
    : undefined;
}

/** For two terms of one type, where their parts tell. */
function betweenAlike(
  before: Term,
  after: Term,
  mayGrow: boolean,
  code: CodeChange,
  measure: Measure,
): Distance | undefined {
  if (before.text) return betweenLeaves(before, after, code);
  const asCalls = before.type === 'call' && betweenCalls(before, after, code, measure);
  if (asCalls) return asCalls;
  if (before.type === 'list' && mayGrow) {
    const { found, lost, gained } = pairUp(before.kids, after.kids, measure);
    const rest = lost.map((row) => at(Math.min(CHANGED, ...gained.map((each) => measure(row, each).level))));
    return furthest([...found, ...rest]);
  }
  const grows = before.type === 'each' || (mayGrow && !/^(subscript|slice)/.test(before.type));
  if (before.kids.length === after.kids.length)
    return furthest(
      before.kids.map((kid, position) =>
        measure(kid, after.kids[position] as Term, grows && (before.type !== 'call' || position === 0)),
      ),
    );
  return before.type === 'list' && !concernsCode(before, after, code) ? at(CHANGED) : undefined;
}

function between(before: Term, after: Term, mayGrow: boolean, code: CodeChange, measure: Measure): Distance {
  const [name, [first], [second]] = [lastName(before), before.kids, after.kids];
  if (
    name &&
    name === lastName(after) &&
    code.left.has(name) &&
    code.arrived.has(name) &&
    textsIn(before, 'literal').length === 0
  ) {
    const wholly = first && second ? measure(first, second) : undefined;
    return wholly?.level === SAME ? wholly : at(SAME, []);
  }
  const byParts = before.type === after.type && betweenAlike(before, after, mayGrow, code, measure);
  if (byParts) return byParts;
  if (after.kids.some(({ key }) => LOGIC.test(key)) && after.kids.some(({ key }) => key === before.key))
    return at(CHANGED);
  return at(keepsValues(before, after) || concernsCode(before, after, code) ? UNCLEAR : CHANGED);
}

export function measureBy(code: CodeChange): Measure {
  const known = new Map<string, Distance>();
  const measure: Measure = (before, after, mayGrow = false) => {
    if (before.key === after.key) return NO_DISTANCE;
    const key = `${mayGrow} ${before.key} ${after.key}`;
    const distance = known.get(key) ?? between(before, after, mayGrow, code, measure);
    known.set(key, distance);
    return distance;
  };
  return measure;
}
