import { bind, variableIn } from './bindings.ts';
import type { Frame, Place } from './place.ts';
import { assign, scopeIn } from './scope.ts';
import { argumentsOf, BLOCK, parametersOf } from './shapes.ts';
import { field, type Syntax } from './syntax.ts';
import { CONTEXT, leaf, NOTHING, type Term, term, termOf } from './terms.ts';

const DEEPEST_CALL = 5;

/** Reads a function's body with these values for its parameters. `at.scope` must be its own. */
export function enter(node: Syntax, values: (Term | undefined)[], at: Place): Term[] {
  for (const [position, { pattern, fallback }] of parametersOf(node).entries()) {
    const keyword = values.find(
      (each) => each?.type === 'keyword_argument' && each.kids[0]?.text === pattern.text,
    );
    const rest = /rest|splat/.test(pattern.type)
      ? termOf('list', values.slice(position) as Term[])
      : undefined;
    const placed = values[position]?.type === 'keyword_argument' ? undefined : values[position];
    bind(pattern, rest ?? keyword?.kids.at(-1) ?? placed ?? at.reader.evaluate(fallback, at), at, true);
  }
  const body = field(node, 'body');
  if (!body) return [];
  const steps = at.reader.run(body, at);
  const gives = !BLOCK.test(body.type) || (at.owner.source.grammar === 'rust' && !/;\s*\}$/.test(body.text));
  if (gives && steps.length > 0) at.frame.results.push(steps.pop() as Term);
  return steps;
}

export function placeholders(node: Syntax): Term[] {
  return parametersOf(node).map(({ pattern }, position) =>
    /^(t|tb|st)$/.test(pattern.text) || /\btesting\.T/.test(pattern.parent?.text.slice(0, 40) ?? '')
      ? CONTEXT
      : leaf('parameter', `${position}`),
  );
}

function inside(closure: NonNullable<Term['closure']>, at: Place): Place {
  const frame: Frame = { since: [], results: [] };
  const conditions = [...at.conditions, ...at.frame.since];
  return { ...at, scope: scopeIn(closure.scope, true), frame, conditions };
}

/** A function as a value. What it asserts counts only where it is called or handed on. */
export function describeFunction(node: Syntax, at: Place): Term {
  const closure = { node, scope: at.scope };
  const inner: Place = { ...inside(closure, at), quiet: 'all', conditions: [], waiting: undefined };
  const steps = enter(node, placeholders(node), inner);
  return { ...termOf('function', [...steps, ...inner.frame.results]), closure };
}

function mayFollow(callee: Term, at: Place): callee is Term & Required<Pick<Term, 'closure'>> {
  const node = callee.closure?.node;
  if (!node || at.calls.length >= DEEPEST_CALL || at.reader.fuel-- <= 0) return false;
  if (at.quiet !== 'all') at.reader.called.add(node);
  return true;
}

/** Reads a call of the tests' own function as if its body stood there. */
export function follow(call: Syntax, callee: Term, values: Term[], at: Place): Term | undefined {
  if (!mayFollow(callee, at)) return undefined;
  const { node } = callee.closure;
  const inner: Place = { ...inside(callee.closure, at), calls: [...at.calls, call] };
  enter(node, values, inner);
  at.frame.since.push(...inner.frame.since.filter(({ kind }) => kind === 'mock'));
  for (const [position, { pattern }] of parametersOf(node).entries()) {
    const [given, left] = [argumentsOf(call)[position], inner.scope.names.get(pattern.text)];
    const name = given && variableIn(given);
    if (name && left?.type === 'altered') assign(at.scope, name, left);
  }
  const { results } = inner.frame;
  return results.length > 1 ? term('either', ...results) : (results[0] ?? NOTHING);
}

/** Counts what a function asserts when other code is given it to call. */
export function handOn(callback: Term, values: Term[] | undefined, at: Place): void {
  if (at.quiet === 'all' || !mayFollow(callback, at)) return;
  const { node } = callback.closure;
  const calls = at.calls.length > 0 || node.parent?.type !== 'arguments' ? [...at.calls, node] : [];
  const inner: Place = { ...inside(callback.closure, at), calls, quiet: values ? at.quiet : 'steps' };
  enter(node, values ?? placeholders(node), inner);
}
