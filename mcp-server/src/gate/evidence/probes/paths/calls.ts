import { CALL, type Call, inputsOf, parametersOf } from '../constructs.ts';
import { field, type Syntax, shapeOf, within } from '../syntax.ts';
import { heldIn, lentTo, SHARED_TYPE } from './go/copies.ts';
import { currentName, goCall } from './go/library.ts';
import { asksForNone, emptySlice, itemTypeOf } from './go/slices.ts';
import { reading } from './library.ts';
import { capture, UNFOLLOWED } from './opaque.ts';
import { isCertainlyNull } from './operators.ts';
import { keyOf, NOTHING, storedAs, traitsOf, type Value } from './values.ts';
import { Jump, newFrame, type Walk } from './walk.ts';

const DEEPEST_CALL = 4;
/** With these, a function's body does not mean the same in its caller. */
const NOT_INLINED: RegExp = /^(async|yield|defer|synchronized|decorator|recover)$/;

/** What a function's body returns, once its parameters are declared. */
function runBody(walk: Walk, definition: Syntax): Value {
  const body = field(definition, 'body');
  const result = field(definition, 'result');
  const named = parametersOf(result?.type === 'parameter_list' ? result : undefined);
  walk.frame.results = named.flatMap(({ name }) => name?.text ?? []);
  for (const { name, type = '' } of named) if (name) walk.declare(name.text, walk.zero(type), type);
  const returned = walk.until('return', () => {
    const last = walk.evaluate(body);
    return walk.language === 'rust' || !/block$|body$/.test(body?.type ?? '') ? last : NOTHING;
  });
  return storedAs(field(definition, 'type', 'result')?.text, returned);
}

/** Calls a function on any arguments at all. */
export function enter(walk: Walk, definition: Syntax, label: string): Value {
  for (const [at, { name, type }] of inputsOf(definition).entries()) {
    const traits = walk.ground.dialect.isTyped ? traitsOf(type) : {};
    const isString = walk.language === 'java' && type === 'String';
    if (name) walk.declare(name.text, { ...walk.term(`${label} ${at}`), isFixed: isString, ...traits }, type);
  }
  return runBody(walk, definition);
}

/** All of a function but its body and the names of its parameters. */
export function signatureOf(
  definition: Syntax,
  spell: (leaf: Syntax) => string,
  keepsNames: boolean,
): string {
  const names = new Set(keepsNames ? [] : inputsOf(definition).map(({ name }) => name));
  return definition.children
    .filter((child) => child.field !== 'body')
    .map((child) => shapeOf(child, (leaf) => (names.has(leaf) ? '_' : spell(leaf))))
    .join(' ');
}

/** One path goes into the closure and ends there, and the others go past it. */
export function closure(walk: Walk, node: Syntax): Value {
  const signature = signatureOf(node, ({ text }) => text, walk.language === 'python');
  if (inputsOf(node).some(({ name }) => !name) && signature.includes('=')) throw new Jump('lost');
  capture(walk, node);
  const made = walk.effect(`closure ${signature}`);
  if (!walk.chooses('enters', made)) return { ...made, isNeverNull: true };
  walk.frame.scopes.push(new Map());
  // A name in a pattern hides the variable outside.
  for (const { type, text } of within(field(node, 'parameters') ?? node.children[0] ?? node))
    if (type === 'identifier')
      walk.frame.scopes.at(-1)?.set(text, { value: walk.term(`own ${text}`, [made]) });
  const { watched } = walk.frame;
  walk.frame.watched = new Set(
    [...watched].filter((name) => walk.frame.volatile.has(name) && walk.variable(name)),
  );
  throw new Jump('end', enter(walk, node, made.key));
}

function inlined(walk: Walk, definition: Syntax, receiver: Value | undefined, args: Value[]): Value {
  const inputs = inputsOf(definition);
  const given = receiver && inputs.length > args.length ? [receiver, ...args] : args;
  const cannot =
    walk.calls >= DEEPEST_CALL ||
    inputs.length !== given.length ||
    definition.parent?.type === 'decorated_definition' ||
    within(definition).some(({ text }) => NOT_INLINED.test(text));
  if (cannot) throw new Jump('lost');
  const caller = walk.frame;
  walk.frame = newFrame();
  walk.calls++;
  try {
    const isBound = receiver || walk.language !== 'javascript';
    walk.declare('this', isBound ? (receiver ?? caller.scopes[0]?.get('this')?.value ?? NOTHING) : NOTHING);
    for (const [at, { name, type }] of inputs.entries()) {
      if (!name) throw new Jump('lost');
      const value = storedAs(type, given[at] ?? NOTHING);
      walk.declare(
        name.text,
        SHARED_TYPE.test(type ?? '') ? value : heldIn(walk, name.text, value, definition),
        type,
      );
    }
    return runBody(walk, definition);
  } finally {
    walk.frame = caller;
    walk.calls--;
  }
}

interface Operands {
  /** The receiver, or else the callee. */
  target: Value;
  values: Value[];
  /** The target is a free name, such as a package, and no value. */
  isNamed: boolean;
}

/** What Rust or Go itself says of a call. */
function builtIn(walk: Walk, { name, callee, args }: Call, full: string, values: Value[]): Value | undefined {
  if (walk.language === 'rust' && /^(Some|Ok|Err)$/.test(callee.text))
    return { ...walk.term(name, values), variant: name, parts: values };
  if (walk.language !== 'go') return undefined;
  if (callee.text === 'panic') throw new Jump('end', walk.effect(name, values));
  return args.some(({ type }) => type === 'variadic_argument') ? undefined : goCall(walk, full, values);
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
  if (receiver && !isNamed) walk.risks.set(`${keyOf(target)}.${name}`, () => !isCertainlyNull(walk, target));
  if (reads.test(label)) return reading(walk, label, inputs);
  if (makes?.test(label)) {
    const time = values.every(({ isFixed }) => isFixed) || walk.effects.length;
    return { ...walk.make(`${label}@${time}`, inputs), itemType };
  }
  const extras = node.children.filter(({ type }) => type === 'type_arguments').map(({ text }) => text);
  const result = isNamed
    ? walk.effect(`call ${full}${extras}`, values)
    : walk.effect(`call ${receiver ? `.${name}` : ''}${extras}`, [target, ...values]);
  return { ...result, itemType, isNeverNull: full === 'fmt.Errorf' };
}

export function call(walk: Walk, node: Syntax, written: Call): Value {
  const { name, receiver, callee, args } = written;
  if (UNFOLLOWED.test(callee.text)) throw new Jump('lost');
  const isFree = (each: Syntax): boolean => /identifier$/.test(each.type) && !walk.variable(each.text);
  const subject = receiver ?? callee;
  const isNamed = isFree(subject) && !(receiver && walk.side.definitions.has(receiver.text));
  // A receiver that is only a path is read last, so that it is the same whether or not an argument has a variable.
  const early = within(subject).some(({ type }) => CALL.test(type)) ? walk.evaluate(subject) : undefined;
  const definition = receiver || isNamed ? walk.side.definitions.get(name)?.value : undefined;
  const values = args.map(
    (arg, at) => (definition && lentTo(walk, definition, arg, at)) ?? walk.evaluate(arg),
  );
  const target = early ?? (isNamed ? { key: `name ${subject.text}`, offset: 0 } : walk.evaluate(subject));
  if (!definition?.isFunction) return outsideCall(walk, node, written, { target, values, isNamed });
  if (args.some(({ type }) => /spread|splat|keyword|variadic/.test(type))) throw new Jump('lost');
  return inlined(walk, definition, receiver && target, values);
}
