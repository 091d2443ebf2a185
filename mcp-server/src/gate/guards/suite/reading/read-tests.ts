import { isTest } from '../../../../analysis/file-kinds.ts';
import type { Definition, Dialect, Marking } from '../dialects/dialect.ts';
import { dialectOf } from '../dialects/dialects.ts';
import { markIn, moduleAt } from '../dialects/javascript.ts';
import { calleeTerm, evaluate } from './expressions.ts';
import type { Case, Condition, Facts } from './facts.ts';
import { enter, follow, placeholders } from './functions.ts';
import { tokensOf } from './literals.ts';
import { type Place, type Reader, record, recordStep, under } from './place.ts';
import { isWithin, testSpans } from './rust-tests.ts';
import { lookUp, type Scope, scopeIn } from './scope.ts';
import { FUNCTION, isCall, parametersOf } from './shapes.ts';
import { run } from './statements.ts';
import type { Source, Syntax } from './syntax.ts';
import { CONTEXT, chainOf, leaf, NOTHING, pathOf, type Term, term, termOf } from './terms.ts';

const MOST_CALLS = 50_000;

function conditionOf({ kind, node, conditional }: Marking, at: Place): Condition {
  const spelled = (): Term =>
    termOf(
      kind,
      tokensOf(node).map((token) => leaf('name', token)),
    );
  const described =
    kind === 'mock' ? evaluate(node, { ...at, quiet: 'all' }) : conditional ? spelled() : NOTHING;
  return { kind, term: described, line: node.line, conditional };
}

function open(at: Place, kind: Case['kind'], title: string, line: number): Place {
  const owner: Case = { kind, title, line, source: at.owner.source, parent: at.owner, marks: [] };
  at.reader.facts.cases.push(owner);
  const conditions = [...at.conditions, ...at.frame.since];
  const frame = { since: [], results: [] };
  return { ...at, owner, conditions, frame, scope: scopeIn(at.scope, true), calls: [], waiting: undefined };
}

/** What the runner passes: a row of the table, a fixture, or its own handle. */
function valuesFor(body: Syntax, rows: Term | undefined, at: Place): Term[] {
  return parametersOf(body).map(({ pattern }, position) => {
    const isPython = at.owner.source.grammar === 'python';
    const shared = [...at.reader.files].find(([module]) => module.endsWith('conftest'))?.[1];
    const fixture = isPython && (lookUp(at.scope, pattern.text) ?? lookUp(shared, pattern.text));
    const made = fixture && follow(pattern, fixture, [], at);
    if (made) return made;
    if (rows) return term('item', rows, leaf('position', `${position}`));
    return isPython ? leaf('name', pattern.text) : CONTEXT;
  });
}

function readGroup(at: Place, read: (inner: Place) => void): void {
  const waiting: Place['waiting'] = { hooks: [], tests: [] };
  read({ ...at, waiting });
  for (const job of [...waiting.hooks, ...waiting.tests]) job();
}

function readBody({ body, tables, expected }: Definition, outer: Place): void {
  if (!body) return;
  const listed = tables.map((table) => term('each', evaluate(table, outer)));
  const rows = listed.length > 1 ? termOf('product', listed) : listed[0];
  const at = rows ? under(outer, 'loop', rows, body) : outer;
  for (const node of expected ?? [])
    record(at, node, {
      relation: 'declared',
      strictness: 0,
      operands: tokensOf(node).map((token) => leaf('literal', token)),
    });
  if (FUNCTION.test(body.type)) enter(body, valuesFor(body, rows, at), at);
  else if (body.field === 'body') run(body, at);
  else {
    const named = evaluate(body, at);
    if (!follow(body, named, [rows ?? CONTEXT], at)) recordStep(at, body, named);
  }
}

function defineHook(definition: Definition, at: Place): void {
  const inner = {
    ...at,
    scope: scopeIn(at.scope, false),
    frame: { since: [], results: [] },
    waiting: undefined,
  };
  const read = (): void => readBody(definition, inner);
  if (at.waiting) at.waiting.hooks.push(read);
  else read();
}

function define(node: Syntax, at: Place): boolean {
  const definition = at.dialect.define(node, at.owner);
  const callee = definition && isCall(node) ? calleeTerm(node, { ...at, quiet: 'all' }) : NOTHING;
  // A function of the tests' own that is named `test` is read as any other.
  if (!definition || chainOf(callee)[0]?.closure) return false;
  if (at.quiet === 'all') return true;
  const { kind, title, marks, replaceable } = definition;
  if (kind === 'hook') {
    defineHook(definition, at);
    return true;
  }
  const earlier =
    replaceable && at.reader.facts.cases.findLast((each) => each.parent === at.owner && each.title === title);
  if (earlier) earlier.marks.push({ kind: 'uncollected', term: NOTHING, line: node.line });
  const inner = open(at, kind, title, node.line);
  inner.owner.marks.push(...marks.map((marking) => conditionOf(marking, at)));
  const aliased = marks.length === 0 && markIn(pathOf(callee).replace(/^[^.]*/, ''));
  if (aliased) inner.owner.marks.push({ kind: aliased, term: NOTHING, line: node.line });
  const read = (): void =>
    kind === 'suite' ? readGroup(inner, (group) => readBody(definition, group)) : readBody(definition, inner);
  if (at.waiting) at.waiting.tests.push(read);
  else read();
  if (kind === 'suite') at.reader.groups.push(inner);
  return true;
}

/** Of a Rust source file, only the items that are built for tests. */
function testPart(source: Source): Syntax {
  if (isTest(source.path)) return source.root;
  const spans = testSpans(source);
  const holdsTests = (item: Syntax): boolean =>
    isWithin(spans, item) || spans.some((span) => isWithin([item], span));
  return { ...source.root, children: source.root.children.filter(holdsTests) };
}

export function moduleOf(path: string): string {
  if (!path.endsWith('.py')) return moduleAt(`./${path}`, '');
  return path.replace(/(\/__init__)?\.py$/, '').replaceAll('/', '.');
}

function readFile(source: Source, dialect: Dialect, reader: Reader): Scope {
  const owner: Case = { kind: 'suite', title: '', line: 1, source, marks: [] };
  const [scope, frame] = [scopeIn(undefined, true), { since: [], results: [] }];
  const at: Place = { reader, dialect, owner, scope, frame, conditions: [], calls: [] };
  reader.facts.cases.push(owner);
  reader.groups.push(at);
  owner.marks.push(...(dialect.fileMarks?.(source) ?? []).map((marking) => conditionOf(marking, at)));
  readGroup(at, (inner) => run(testPart(source), inner));
  return scope;
}

/** Tests in files that did not change may use any top-level function or value, so each stands for itself too. */
function readHelpers(at: Place): void {
  const hasTests = at.reader.facts.cases.some(
    ({ source, kind }) => source === at.owner.source && kind === 'test',
  );
  for (const [name, value] of at.scope.names) {
    const node = value.closure?.node;
    if (!node && (hasTests || /^(module|member)$/.test(value.type))) continue;
    const inner = open(at, 'helper', name, node?.line ?? 1);
    inner.owner.called = node && at.reader.called.has(node);
    if (node) enter(node, placeholders(node), inner);
    const shown = node ?? { ...at.owner.source.root, text: name };
    for (const result of node ? inner.frame.results : [value]) recordStep(inner, shown, result);
  }
}

function readAll(sources: Source[], files: Map<string, Scope>): [Facts, Map<string, Scope>] {
  const facts: Facts = { cases: [], checks: [] };
  const reader: Reader = {
    facts,
    files,
    groups: [],
    called: new Set(),
    fuel: MOST_CALLS,
    evaluate,
    run,
    define,
  };
  const scopes = new Map<string, Scope>();
  for (const source of sources)
    scopes.set(moduleOf(source.path), readFile(source, dialectOf(source.path) as Dialect, reader));
  for (const group of [...reader.groups]) readHelpers(group);
  return [facts, scopes];
}

/** What these test files check. A first reading finds the names that they give each other. */
export function readTests(sources: Source[]): Facts {
  const [facts, scopes] = readAll(sources, new Map());
  return sources.length > 1 ? readAll(sources, scopes)[0] : facts;
}
