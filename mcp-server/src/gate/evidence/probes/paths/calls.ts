import { CALL, type Call, callOf, MEMBER } from '../constructs.ts';
import { bare, type Syntax, within } from '../syntax.ts';
import { closure } from './functions.ts';
import { lentTo } from './go/copies.ts';
import { currentName, goCall } from './go/library.ts';
import { asksForNone, emptySlice, itemTypeOf } from './go/slices.ts';
import { asCallback, type Callee, calleeNamed, calleeOn, inlined } from './inline.ts';
import { isOptional, passLink } from './javascript/chains.ts';
import { isCallback } from './javascript/locals.ts';
import { reading } from './library.ts';
import { memberOf, open } from './members.ts';
import { UNFOLLOWED } from './opaque.ts';
import { isTrue } from './operators.ts';
import { boolean, keyOf, NOTHING, type Value } from './values.ts';
import { Jump, type Walk } from './walk.ts';

interface Operands {
  /** The receiver, or else the callee. */
  target: Value;
  values: Value[];
  /** The target is a free name, such as a package, and no value. */
  isNamed: boolean;
}

/** What the language itself says of a call. */
function builtIn(walk: Walk, { name, callee, args }: Call, full: string, values: Value[]): Value | undefined {
  if (walk.language === 'rust' && /^(Some|Ok|Err)$/.test(callee.text))
    return { ...walk.term(name, values), variant: name, parts: values };
  if (walk.language === 'javascript' && full === 'Boolean' && args[0]?.type !== 'spread_element')
    return boolean(isTrue(walk, values[0] ?? NOTHING));
  if (walk.language !== 'go') return undefined;
  if (callee.text === 'panic') throw new Jump('end', walk.effect(name, values));
  return args.some(({ type }) => type === 'variadic_argument') ? undefined : goCall(walk, full, values);
}

function callEffect(walk: Walk, node: Syntax, label: string, inputs: Value[]): Value {
  const extras = node.children.filter(({ type }) => type === 'type_arguments').map(({ text }) => text);
  return walk.effect(`call ${label}${extras}`, inputs);
}

/** A call of a function whose body is not at hand. */
function outsideCall(walk: Walk, node: Syntax, written: Call, { target, values, isNamed }: Operands): Value {
  const { name, receiver, callee, args } = written;
  const { reads, makes } = walk.ground.dialect;
  const full = isNamed ? currentName(receiver ? `${receiver.text}.${name}` : callee.text) : '';
  const known = builtIn(walk, written, full, values);
  if (known) return known;
  const itemType = walk.language === 'go' ? itemTypeOf(full, args, values) : undefined;
  if (itemType && full === 'make' && asksForNone(walk, values)) return emptySlice(walk, itemType);
  const isListed = (text: string): boolean => reads.test(text) || makes?.test(text) === true;
  const [label, inputs] = isListed(full) || !receiver ? [full, values] : [`.${name}`, [target, ...values]];
  if (receiver && !isNamed) open(walk, target, `${keyOf(target)}.${name}`);
  if (reads.test(label)) return reading(walk, label, inputs);
  if (makes?.test(label)) {
    const time = values.every(({ isFixed }) => isFixed) || walk.effects.length;
    return { ...walk.make(`${label}@${time}`, inputs), itemType };
  }
  if (receiver) walk.lastCalled.set(target.key, walk.effects.length);
  const result = isNamed
    ? callEffect(walk, node, full, values)
    : callEffect(walk, node, receiver ? `.${name}` : '', [target, ...values]);
  return { ...result, itemType, isNeverNull: full === 'fmt.Errorf' };
}

function argument(walk: Walk, arg: Syntax): Value {
  if (walk.language !== 'javascript' || !isCallback(arg)) return walk.evaluate(arg);
  const given = bare(arg);
  if (given.isFunction) return closure(walk, given, true);
  const callee = given.type === 'identifier' ? calleeNamed(walk, given.text) : undefined;
  return callee ? asCallback(walk, callee) : walk.evaluate(arg);
}

/** Whether an argument calls a method of the object that holds the receiver, as in `a.items.push(a.reset())`. */
function mayReplace(walk: Walk, args: Syntax[], receiver: Syntax): boolean {
  const holder =
    MEMBER.test(receiver.type) && !/go|rust/.test(walk.language) ? receiver.children[0]?.text : undefined;
  if (holder === undefined) return false;
  const inner = args.flatMap((arg) => (arg.isFunction ? [] : within(arg, ({ isFunction }) => !isFunction)));
  return inner.some((node) => callOf(node)?.receiver?.text === holder);
}

/** The receiver or the callee, where it must be known before the arguments. */
function earlyTarget(walk: Walk, node: Syntax, { name, receiver, callee, args }: Call): Value | undefined {
  const subject = receiver ?? callee;
  // A receiver that is only a path is read last, so that it is the same whether or not an argument has a variable.
  const isPath = !isOptional(node) && !within(subject).some(({ type }) => CALL.test(type));
  if (isPath && !mayReplace(walk, args, subject)) return undefined;
  const target = walk.evaluate(subject);
  if (receiver) passLink(walk, callee, () => target);
  passLink(walk, node, () => (receiver ? memberOf(walk, target, name) : target));
  return target;
}

function calleeOf(walk: Walk, { name, receiver, callee }: Call): Callee | undefined {
  if (receiver) return calleeOn(walk, receiver, name);
  return /identifier$/.test(callee.type) ? calleeNamed(walk, name) : undefined;
}

export function call(walk: Walk, node: Syntax, written: Call): Value {
  const { receiver, callee, args } = written;
  if (UNFOLLOWED.test(callee.text)) throw new Jump('lost');
  const subject = receiver ?? callee;
  const isFree =
    /identifier$/.test(subject.type) && !walk.variable(subject.text) && !walk.frame.own.has(subject.text);
  const isNamed = isFree && !(receiver && walk.side.definitions.has(receiver.text));
  const early = earlyTarget(walk, node, written);
  const known = calleeOf(walk, written);
  const values = args.map(
    (arg, at) => (known && lentTo(walk, known.definition, arg, at)) ?? argument(walk, arg),
  );
  const target = (): Value =>
    isNamed ? { key: `name ${subject.text}`, offset: 0 } : (early ?? walk.evaluate(subject));
  if (!known) return outsideCall(walk, node, written, { target: target(), values, isNamed });
  if (args.some(({ type }) => /spread|splat|keyword|variadic/.test(type))) throw new Jump('lost');
  return inlined(walk, node, known, { receiver: receiver && target(), values });
}
