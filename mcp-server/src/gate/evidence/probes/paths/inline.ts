import { functionOf, inputsOf, isAsync, isInLoop } from '../constructs.ts';
import { bare, partsOf, rootOf, type Syntax, within } from '../syntax.ts';
import { closure, isGenerator, isReceiver, runBody, takeApart, takesTheRest } from './functions.ts';
import { heldIn, SHARED_TYPE } from './go/copies.ts';
import { NOTHING, storedAs, type Value } from './values.ts';
import { type Frame, Jump, type Local, newFrame, type Walk } from './walk.ts';

const DEEPEST_CALL = 4;
/** With these, a function's body does not mean the same in its caller. */
const NOT_INLINED: RegExp = /^(yield|defer|using|synchronized|decorator|recover)$/;
const AWAIT: RegExp = /^await(_expression)?$/;

/** A function whose body is at hand: one that only this side has, or a closure that is only called. */
export type Callee = Pick<Local, 'definition'> & Partial<Local>;

export function calleeNamed(walk: Walk, name: string): Callee | undefined {
  const variable = walk.variable(name);
  if (variable) return variable.local;
  const definition = walk.frame.own.has(name) ? undefined : walk.side.definitions.get(name)?.value;
  return definition?.isFunction && !isMethod(walk, definition) ? { definition } : undefined;
}

/** In a typed language, the compiler sees to it that a function is called as it is declared. */
function isMethod(walk: Walk, { type, parent }: Syntax): boolean {
  if (walk.language === 'python') return parent?.parent?.type === 'class_definition';
  const isMember =
    type === 'method_definition' ||
    /^(pair|\w*field_definition|assignment_expression)$/.test(parent?.type ?? '');
  return walk.language === 'javascript' && isMember;
}

/** For `receiver.name(…)`: a method on the object itself, or a function of another module. */
export function calleeOn(walk: Walk, receiver: Syntax, name: string): Callee | undefined {
  const definition = walk.side.definitions.get(name)?.value;
  if (!definition?.isFunction) return undefined;
  const isFree = receiver.type === 'identifier' && !walk.variable(receiver.text);
  const fits = isMethod(walk, definition)
    ? /^(this|self)$/.test(receiver.text) || (isFree && walk.language === 'javascript')
    : isFree && rootOf(definition) !== rootOf(receiver);
  return fits || walk.ground.dialect.isTyped ? { definition } : undefined;
}

function inFrameOf<T>(walk: Walk, { scopes, volatile, own }: Callee, work: () => T): T {
  if (walk.calls >= DEEPEST_CALL) throw new Jump('lost');
  const around: Partial<Frame> = scopes
    ? {
        scopes: [...scopes, new Map()],
        volatile: new Set(volatile),
        watched: new Set(volatile),
        own: new Set(own),
      }
    : {};
  return walk.inFrame({ ...newFrame(), ...around }, work);
}

/** A function that is handed on by its name is the closure that could stand there. */
export function asCallback(walk: Walk, callee: Callee): Value {
  return inFrameOf(walk, callee, () => closure(walk, callee.definition, true));
}

function canInline(walk: Walk, definition: Syntax, given: number): boolean {
  const inputs = inputsOf(definition);
  const { isTyped } = walk.ground.dialect;
  const takesThem =
    walk.language === 'javascript'
      ? !inputs.some(({ entry }) => takesTheRest(entry) || isReceiver(entry))
      : inputs.length === given && inputs.every(({ name }) => name);
  return (
    takesThem &&
    definition.parent?.type !== 'decorated_definition' &&
    !isGenerator(definition) &&
    !within(definition).some(({ text }) => NOT_INLINED.test(text) || (isTyped && text === 'async'))
  );
}

interface Arguments {
  receiver?: Value;
  values: Value[];
}

function run(walk: Walk, callee: Callee, { receiver, values }: Arguments): Value {
  const { definition, scopes } = callee;
  const inputs = inputsOf(definition);
  const isJavaScript = walk.language === 'javascript';
  const takesReceiver = walk.ground.dialect.isTyped
    ? inputs.length > values.length
    : !isJavaScript && isMethod(walk, definition);
  const given = receiver && takesReceiver ? [receiver, ...values] : values;
  if (!canInline(walk, definition, given.length)) throw new Jump('lost');
  const own = isJavaScript ? undefined : walk.frame.scopes[0]?.get('this')?.value;
  return inFrameOf(walk, callee, () => {
    if (!scopes) walk.declare('this', receiver ?? own ?? NOTHING);
    for (const [at, { name, type, entry }] of inputs.entries()) {
      const value = storedAs(type, given[at] ?? NOTHING);
      if (!name) takeApart(walk, entry, value);
      else if (SHARED_TYPE.test(type ?? '')) walk.declare(name.text, value, type);
      else walk.declare(name.text, heldIn(walk, name.text, value, definition), type);
    }
    return runBody(walk, definition);
  });
}

/** What holds a node, past any parentheses. */
function holderOf({ parent }: Syntax): Syntax | undefined {
  return parent && bare(parent) !== parent ? holderOf(parent) : parent;
}

/** Whether an async function ends by giving this node's value, and does nothing about its failure. */
function isLastStep(walk: Walk, node: Syntax): boolean {
  const holder = holderOf(node);
  const isResult = holder?.type === 'return_statement' || holder?.type === 'arrow_function';
  return isResult && isAsync(functionOf(node)) && walk.tries === 0 && !isInLoop(node);
}

/** Python goes straight on from a helper. JavaScript first lets other tasks run, and waits for a promise that it returns. */
function settled(walk: Walk, value: Value, isLast: boolean): Value {
  const { assumed } = walk.ground;
  if (!isLast) assumed.add('no other task minds an `await` that comes or goes');
  if (walk.hasSeen('await', [value])) return walk.effect('await', [value]);
  if (!isLast && !value.isConstant) assumed.add('what the awaited helper returns is no promise');
  return value;
}

/** The value of a call, by way of the callee's body. */
export function inlined(walk: Walk, call: Syntax, callee: Callee, given: Arguments): Value {
  if (!isAsync(callee.definition)) return run(walk, callee, given);
  const holder = holderOf(call);
  const awaited = holder && AWAIT.test(holder.type) ? holder : undefined;
  const isJavaScript = walk.language === 'javascript';
  const isLast = isJavaScript && isLastStep(walk, awaited ?? call);
  if (!awaited && !isLast) throw new Jump('lost');
  const value = run(walk, callee, given);
  if (!awaited) return value;
  throw new Jump('awaited', isJavaScript ? settled(walk, value, isLast) : value);
}

export function awaiting(walk: Walk, node: Syntax): Value {
  return walk.until('awaited', () => walk.effect('await', [walk.evaluate(partsOf(node)[0])]));
}
