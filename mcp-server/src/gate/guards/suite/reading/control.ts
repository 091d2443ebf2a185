import { bind } from './bindings.ts';
import { countingOf } from './counting.ts';
import { claimOf, isAssertion } from './matchers.ts';
import { type Place, record, recordStep, under } from './place.ts';
import { scopeIn } from './scope.ts';
import { descendants, field, parts, type Syntax } from './syntax.ts';
import { leaf, NOTHING, pathOf, type Term, term, termOf } from './terms.ts';

const FAILED: RegExp = /^\w+\.(Errorf?|Fatalf?|Fail\w*|fail)\(/;

function nested(at: Place): Place {
  return { ...at, scope: scopeIn(at.scope, false) };
}

function described(type: string, head: Term, steps: Term[]): Term[] {
  return steps.length > 0 ? [term(type, head, ...steps)] : [];
}

export function runIf(node: Syntax, outer: Place): Term[] {
  const { run, evaluate } = outer.reader;
  const at = nested(outer);
  const first = run(field(node, 'initializer'), at);
  const test = evaluate(field(node, 'condition'), at);
  const otherwise = under(at, 'if', term('unary_expression', leaf('sign', '!'), test), node);
  return [
    ...first,
    ...described('if', test, run(field(node, 'consequence'), under(at, 'if', test, node))),
    ...described(
      'else',
      test,
      node.children.flatMap((child) => (child.field === 'alternative' ? run(child, otherwise) : [])),
    ),
  ];
}

/** Binds a loop's variables, and gives what it runs through. */
function enterLoop(head: Syntax, body: Syntax | undefined, at: Place): Term {
  const { run, evaluate } = at.reader;
  const counting = countingOf(head, body, at);
  if (counting?.counter) bind(counting.counter, term('index', counting.round), at, true);
  if (counting) return counting.round;
  const [target, rows] = [field(head, 'left', 'pattern', 'name'), field(head, 'right', 'value')];
  const rest = parts(head).filter((part) => part !== body);
  const round = rows
    ? term('each', evaluate(rows, at))
    : termOf(
        'while',
        rest.flatMap((part) => run(part, { ...at, quiet: 'all' })),
      );
  if (target && head.type === 'range_clause') {
    const [index, row] = parts(target);
    if (index) bind(index, term('index', round), at, true);
    if (row) bind(row, round, at, true);
  } else if (target) bind(target, round, at, true);
  return round;
}

export function runLoop(node: Syntax, outer: Place): Term[] {
  const at = nested(outer);
  const head = parts(node).find(({ type }) => /^(range|for)_clause$/.test(type)) ?? node;
  const body = field(node, 'body');
  const round = enterLoop(head, body, at);
  const steps = at.reader.run(body, under(at, 'loop', round, node));
  // What `continue` and `break` pass over ends with the loop.
  at.frame.since = at.frame.since.filter(({ term: exit }) => exit.type !== 'next round');
  return described('loop', round, steps);
}

export function runTry(node: Syntax, at: Place): Term[] {
  const { run, evaluate } = at.reader;
  const handlers = parts(node).filter(({ type }) => /^(catch|except)\w*_clause$/.test(type));
  const swallows = handlers.some((handler) => {
    const last = parts(parts(handler).at(-1)).at(-1)?.text ?? '';
    return !/^(throw|raise)\b|^(\w+\.)?(fail|done)\(./.test(last);
  });
  return parts(node).flatMap((part) => {
    if (part.field === 'body') return run(part, swallows ? under(at, 'try', NOTHING, node) : at);
    if (!handlers.includes(part)) return run(part, at);
    const inner = under(nested(at), 'if', term('caught'), part);
    const caught =
      part.type === 'except_clause'
        ? descendants(part).find((each) => each.field === 'alias')
        : field(part, 'parameter');
    if (caught) bind(caught, term('caught'), inner, true);
    const kinds =
      part.type === 'except_clause'
        ? parts(part)
            .slice(0, -1)
            .map((each) => evaluate(each, inner))
        : [];
    return [...kinds, ...run(parts(part).at(-1), inner)];
  });
}

export function runWith(node: Syntax, at: Place): Term[] {
  const { run, evaluate } = at.reader;
  const body = field(node, 'body');
  const managers = parts(parts(node)[0]).map((item) => {
    const value = field(item, 'value');
    const alias = field(value, 'alias');
    const manager = evaluate(alias ? parts(value)[0] : value, at);
    if (alias) bind(alias, term('entered', manager), at, false);
    return manager;
  });
  const expecting = managers.find(isAssertion);
  const swallows = expecting || managers.some((manager) => /\bsuppress$/.test(pathOf(manager)));
  if (!expecting) for (const each of managers) if (!/subTest$/.test(pathOf(each))) recordStep(at, node, each);
  const inner = swallows ? under(at, 'try', NOTHING, node) : at;
  const steps = run(body, expecting ? { ...inner, quiet: at.quiet ?? 'steps' } : inner);
  if (!expecting) return steps;
  const claim = claimOf(expecting, 'python');
  record(at, node, { ...claim, operands: [termOf('block', steps), ...claim.operands] });
  return [];
}

export function runJump(node: Syntax, at: Place): Term[] {
  const given = at.reader.run(parts(node)[0], at);
  const tests = at.conditions.filter(({ kind }) => kind === 'if').map(({ term: test }) => test);
  const isEarly = node.parent?.field !== 'body' && node.parent?.parent?.field !== 'body';
  at.frame.results.push(...given.map((value) => (isEarly ? term('when', ...tests.slice(-1), value) : value)));
  const failed = parts(node.parent).some((each) => each.start < node.start && FAILED.test(each.text));
  const skipped = parts(node.parent).some((each) => /^t\.Skip/.test(each.text));
  if (failed || skipped || node.type.startsWith('yield')) return [];
  const exit = termOf(node.type.startsWith('return') ? 'return' : 'next round', tests);
  at.frame.since.push({ kind: 'exit', term: exit, line: node.line });
  return [];
}
