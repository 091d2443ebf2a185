import {
  assignedIn,
  declaredIn,
  functionOf,
  inputsOf,
  isAsync,
  isInLoop,
  LOOP,
  parametersOf,
  targetOf,
} from '../constructs.ts';
import { field, leavesOf, type Syntax, shapeOf, within } from '../syntax.ts';
import { bind } from './bindings.ts';
import { capture } from './opaque.ts';
import { NOTHING, storedAs, traitsOf, type Value } from './values.ts';
import { Jump, type Walk } from './walk.ts';

/** What a function's body returns, once its parameters are declared. */
export function runBody(walk: Walk, definition: Syntax): Value {
  const body = field(definition, 'body');
  const result = field(definition, 'result');
  const named = parametersOf(result?.type === 'parameter_list' ? result : undefined);
  walk.frame.results = named.flatMap(({ name }) => name?.text ?? []);
  for (const { name, type = '' } of named) if (name) walk.declare(name.text, walk.zero(type), type);
  if (!walk.ground.dialect.isTyped) for (const name of declaredIn(definition)) walk.frame.own.add(name);
  const returned = walk.until('return', () => {
    const last = walk.evaluate(body);
    return walk.language === 'rust' || !/block$|body$/.test(body?.type ?? '') ? last : NOTHING;
  });
  return storedAs(field(definition, 'type', 'result')?.text, returned);
}

/** Gives a value to a JavaScript parameter that has a pattern or a default. */
export function takeApart(walk: Walk, entry: Syntax, value: Value): void {
  bind(walk, entry, value, (name, part) => walk.declare(name, part));
}

export function takesTheRest(entry: Syntax): boolean {
  return entry.text.startsWith('...');
}

/** Calls a function on any arguments at all. */
export function enter(walk: Walk, definition: Syntax, label: string): Value {
  for (const [at, { name, type, entry }] of inputsOf(definition).entries()) {
    const traits = walk.ground.dialect.isTyped ? traitsOf(type) : {};
    const isString = walk.language === 'java' && type === 'String';
    // Most of a typed language's parameters cannot be absent, and nothing here tells which.
    const isAtHand = walk.ground.dialect.isTyped;
    const value = { ...walk.term(`${label} ${at}`), isFixed: isString, isAtHand, ...traits };
    if (name) walk.declare(name.text, value, type);
    else if (walk.language === 'javascript' && !isReceiver(entry)) takeApart(walk, entry, value);
  }
  return runBody(walk, definition);
}

/** TypeScript's `this: Type`. */
export function isReceiver(entry: Syntax): boolean {
  return field(entry, 'pattern')?.type === 'this';
}

/** All that a caller can tell of a JavaScript parameter. The walk follows its pattern and its default. */
function outlineOf(entry: Syntax): string {
  const isPlain = !/^(@|(private|protected|public|readonly|override)\s)/.test(entry.text);
  if (!isPlain || isReceiver(entry)) return shapeOf(entry);
  return takesTheRest(entry) ? '...' : `_${field(entry, 'right', 'value') ? '=' : ''}`;
}

function outlineOfInputs(definition: Syntax): string {
  return String(inputsOf(definition).map(({ entry }) => outlineOf(entry)));
}

export function isGenerator({ children }: Syntax): boolean {
  return children.some(({ type }) => type === '*');
}

/** All of a function but its body and the names of its parameters. */
export function signatureOf(definition: Syntax, spell: (leaf: Syntax) => string, language: string): string {
  const names = new Set(language === 'python' ? [] : inputsOf(definition).map(({ name }) => name));
  // A generator takes its arguments apart at once, and starts its body later.
  const isOutlined = language === 'javascript' && !isGenerator(definition);
  return definition.children
    .filter((child) => child.field !== 'body')
    .map((child) =>
      isOutlined && child.field?.startsWith('parameter')
        ? outlineOfInputs(definition)
        : shapeOf(child, (leaf) => (names.has(leaf) ? '_' : spell(leaf))),
    )
    .join(' ');
}

/** That of a function which is only called, so that neither its name nor its kind shows. */
function signatureOfCallback(definition: Syntax): string | undefined {
  const showsItsKind =
    isGenerator(definition) ||
    (definition.type === 'function_expression' && field(definition, 'name')) ||
    (definition.type !== 'arrow_function' && leavesOf(definition).some(({ type }) => type === 'this'));
  return showsItsKind ? undefined : `callback ${isAsync(definition)} ${outlineOfInputs(definition)}`;
}

/** The names in a closure that other code may set once it is made. */
function setAfter(closure: Syntax): string[] {
  let outermost = closure;
  for (let outer = closure.parent; outer; outer = outer.parent) if (outer.isFunction) outermost = outer;
  const isLater = (step: Syntax): boolean =>
    step.start >= closure.end ||
    isInLoop(step) ||
    functionOf(step) !== outermost ||
    closure.type.includes('declaration');
  const steps = within(outermost).filter((node) => targetOf(node) && !LOOP.test(node.type) && isLater(node));
  const used = new Set(leavesOf(closure).map(({ text }) => text));
  return steps.flatMap(assignedIn).filter((name) => used.has(name));
}

/** One path goes into the closure and ends there, and the others go past it. */
export function closure(walk: Walk, node: Syntax, isOnlyCalled = false): Value {
  const signature =
    (isOnlyCalled && signatureOfCallback(node)) || signatureOf(node, ({ text }) => text, walk.language);
  const hasDefault = inputsOf(node).some(({ name }) => !name) && signature.includes('=');
  if (hasDefault && walk.language !== 'javascript') throw new Jump('lost');
  capture(walk, node);
  const made = walk.effect(`closure ${signature}`);
  if (!walk.chooses('enters', made)) return { ...made, isNeverNull: true };
  const changing = isOnlyCalled ? [] : setAfter(node).filter((name) => walk.variable(name));
  if (changing.length > 0 && walk.chooses('is called later', made))
    for (const name of changing) walk.frame.volatile.add(name);
  walk.frame.scopes.push(new Map());
  // A name in a pattern hides the variable outside.
  const head =
    walk.language === 'javascript' ? [] : within(field(node, 'parameters') ?? node.children[0] ?? node);
  for (const { type, text } of head)
    if (type === 'identifier')
      walk.frame.scopes.at(-1)?.set(text, { value: walk.term(`own ${text}`, [made]) });
  const { watched } = walk.frame;
  walk.frame.watched = new Set(
    [...watched].filter((name) => walk.frame.volatile.has(name) && walk.variable(name)),
  );
  throw new Jump(
    'end',
    walk.repeating(made, () => enter(walk, node, made.key)),
  );
}
