import { diffArrays } from 'diff';
import { binaryOf, inputsOf, LOOP } from './constructs.ts';
import { rebuiltIn } from './records.ts';
import { field, leavesOf, quoted, type Syntax, shapeOf, within } from './syntax.ts';
import { isDocstring, type Word } from './words.ts';

/** Calls that only say what a loop or a branch says, so that a rewrite may drop them. */
const PLUMBING: RegExp =
  /^(len|length|size|is_?[eE]mpty|equals|range|push|append|add|new|make|with_capacity|iter|into_iter|stream|enumerate|for_?[eE]ach|map|collect|toList|min|max)$/;
/** The comparison of paths sees through these, so one that it could not match does not say what was said. */
const SEEN_THROUGH: RegExp = /^(Sprintf|Errorf|Itoa|Trim(Prefix|Suffix))$/;
const NEGATED: Record<string, string> = { '<': '>=', '>': '<=', '==': '!=', '===': '!==' };
/** A swap is known by this many tokens on each side that are as they were. */
const CONTEXT = 2;

/** Two literals, two variables that both sides have, or two operators of which neither negates the other. */
function areOfOneKind(was: Syntax, is: Syntax, isKept: (leaf: Syntax) => boolean): boolean {
  if (was.literal && is.literal) return true;
  if ([was, is].every((leaf) => leaf.type === 'identifier' && isKept(leaf))) return true;
  const isNegation = NEGATED[was.text] === is.text || NEGATED[is.text] === was.text;
  return !isNegation && [was, is].every(({ isNamed, parent }) => !isNamed && parent && binaryOf(parent));
}

/** A literal, an operator or a variable in whose place another stands, amid code that is as it was. */
function swapIn(before: Syntax[], after: Syntax[]): string | undefined {
  const [old, fresh] = [before.flatMap(leavesOf), after.flatMap(leavesOf)];
  const comparator = (a: Syntax, b: Syntax): boolean => a.text === b.text;
  // A name that only one side has may be a rename.
  const isKept = (leaf: Syntax): boolean =>
    [old, fresh].every((all) => all.some((each) => comparator(each, leaf)));
  const parts = diffArrays(old, fresh, { comparator, maxEditLength: 2000 }) ?? [];
  for (let at = 0; at + 3 < parts.length; at++) {
    const [lead, removed, added, tail] = parts.slice(at, at + 4);
    const [was, is] = [removed?.value[0], added?.value[0]];
    if (!was || !is || !removed?.removed || !added?.added || removed.count + added.count > 2) continue;
    const context = Math.min(lead?.count ?? 0, tail?.count ?? 0);
    if (context < CONTEXT || isDocstring(was)) continue;
    if (areOfOneKind(was, is, isKept))
      return `line ${is.line} has ${quoted(is.text)} where ${quoted(was.text)} stood`;
  }
  return undefined;
}

/** What decides how often each loop goes round, whatever its variables are called. */
function loopHeadsIn(pieces: Syntax[]): string[] {
  const spell = ({ type, text }: Syntax): string => (type === 'identifier' ? '_' : text);
  return pieces
    .flatMap((piece) => within(piece))
    .filter(({ type }) => LOOP.test(type))
    .map(({ children }) =>
      String(children.flatMap((part) => (part.field === 'body' ? [] : shapeOf(part, spell)))),
    );
}

/** A parameter that only one version reads. Each side's function comes first among its pieces. */
function droppedInput([before]: Syntax[], [after]: Syntax[]): string | undefined {
  const [old = [], fresh = []] = [before, after].map((definition) => {
    const body = field(definition, 'body');
    const used = new Set(body && leavesOf(body).map(({ text }) => text));
    return definition && inputsOf(definition).map(({ name }) => name && used.has(name.text) && name.text);
  });
  const at = old.findIndex((name, place) => !name !== !fresh[place]);
  return at < 0 ? undefined : `only one version reads ${quoted(String(old[at] || fresh[at]))}`;
}

function described({ kind, text }: Word): string {
  return kind === 'loop' || kind === 'index' ? text : quoted(text);
}

/**
 * For two versions that could not be shown to take the same paths: why the difference is a slip's, and no rewrite's.
 * A rewrite says the same by other means. A slip swaps, drops, adds or reorders, and then the old code
 * is itself a probe that the tests did not notice.
 */
export function slipBetween(
  before: Syntax[],
  after: Syntax[],
  lost: Word[],
  gained: Word[],
): string | undefined {
  const [gone, come] = [lost[0], gained[0]];
  const swap = swapIn(before, after) ?? droppedInput(before, after) ?? rebuiltIn(before, after);
  if (swap) return swap;
  const call = lost.find(({ kind, text }) => kind === 'weighty' || (kind === 'call' && !PLUMBING.test(text)));
  if (call) return `${described(call)} of old line ${call.node.line} is gone`;
  const risk = gained.find(
    ({ kind, text }) =>
      kind === 'weighty' || kind === 'index' || (kind === 'call' && SEEN_THROUGH.test(text)),
  );
  if (risk) return `${described(risk)} is new on line ${risk.node.line}`;
  const [oldLoops, newLoops] = [loopHeadsIn(before), loopHeadsIn(after)];
  // No probe stands in a loop's head, so nothing would show that the tests pin its rounds.
  if (newLoops.some((head) => !oldLoops.includes(head))) return 'a loop goes round in another way';
  if (!gone && !come) return 'its steps, their order or their conditions differ';
  if (!come) return `${gone && described(gone)} of old line ${gone?.node.line} is gone`;
  if (!gone) return `${described(come)} is new on line ${come.node.line}`;
  const isSwap =
    newLoops.length === oldLoops.length && [...lost, ...gained].every(({ kind }) => kind === gone.kind);
  return isSwap ? `line ${come.node.line} has ${described(come)}, and ${described(gone)} is gone` : undefined;
}
