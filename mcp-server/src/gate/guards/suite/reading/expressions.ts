import { moduleAt } from '../dialects/javascript.ts';
import { applyBinding, memberOf, variableIn } from './bindings.ts';
import type { Mark } from './facts.ts';
import { describeFunction, follow, handOn } from './functions.ts';
import { isString, literalOf } from './literals.ts';
import { mark, type Place, under } from './place.ts';
import { lookUp, scopeIn } from './scope.ts';
import { argumentsOf, BLOCK, bindingOf, calleeOf, FUNCTION, isCall, LIST, memberParts } from './shapes.ts';
import { field, parts, type Syntax } from './syntax.ts';
import { lastName, leaf, NOTHING, pathOf, type Term, term, termOf } from './terms.ts';

const SEE_THROUGH: RegExp =
  /^(parenthesized_expression|(as|satisfies|non_null|await|try)_expression|await|literal_element|condition)$/;
const NO_MEANING: RegExp = /^([\s,;(){}[\]:"'`]*|await|async|const|let|var|mut)$/;
const MARKING_CALLS: [RegExp, Mark][] = [
  [
    /^(t|this|self|pytest|unittest|\w*\.?test)\.(skip|Skipf?|SkipNow|skipTest|SkipTest|importorskip)$/,
    'skip',
  ],
  [/^(Assum\w+\.)?assum(e|ing)[A-Z]\w*$|^(pending|SkipTest)$/, 'skip'],
  [/^t\.todo$/, 'todo'],
  [/^pytest\.xfail$/, 'fails'],
  [
    /\b(jest|vi|mock|sinon|sandbox|td)\.(mock|doMock|\w+[mM]ockModule|module|method|stub\w*|replace\w*)$/,
    'mock',
  ],
  [/\bspyOn\.(mock(Impl|Ret|Res|Rej)\w+|and\.\w+)$|\bexpect\.extend$/, 'mock'],
  [
    /(^|\b(mock|mocker)\.)patch(\.(object|dict|multiple))?$|^monkeypatch\.set(attr|item)$|^mockStatic$/,
    'mock',
  ],
];

function resolve(name: string, at: Place): Term | undefined {
  const found = lookUp(at.scope, name) ?? lookUp(at.scope, name.replace(/^\./, ''));
  if (found || !/^(go|java|rust)$/.test(at.owner.source.grammar))
    return found ?? lookUp(at.scope, `.${name}`);
  for (const { names } of at.reader.files.values()) if (names.has(name)) return names.get(name);
  return undefined;
}

export function calleeTerm(call: Syntax, at: Place): Term {
  const [object, name] = memberParts(call) ?? [];
  return object && name ? memberOf(evaluate(object, at), name, at) : evaluate(calleeOf(call), at);
}

function markingOf(callee: Term, [first]: Term[]): Mark | undefined {
  const path = pathOf(callee);
  const patches = /^(setattr|Object\.(assign|defineProperty))$/.test(path);
  if (patches && first && /^(module|context)$/.test(first.type)) return 'mock';
  return MARKING_CALLS.find(([pattern]) => pattern.test(path))?.[1];
}

function evaluateCall(node: Syntax, at: Place): Term {
  if (at.reader.define(node, at)) return NOTHING;
  const callee = calleeTerm(node, at);
  const values = argumentsOf(node).map((each) => evaluate(each, at));
  const specifier = values[0]?.text ?? '';
  if (/^(require|import)$/.test(callee.text) && isString(specifier))
    return leaf('module', moduleAt(specifier.slice(1, -1), at.owner.source.path));
  const result = follow(node, callee, values, at);
  if (result) return result;
  const rows = lastName(callee) === 'forEach' && callee.kids[0] && term('each', callee.kids[0]);
  const inner = rows
    ? under(at, 'loop', rows, node)
    : under(at, 'callback', leaf('name', lastName(callee)), node);
  for (const value of values) handOn(value, rows ? [rows] : undefined, inner);
  if (rows && values[0]?.closure) return NOTHING;
  const types = parts(field(node, 'type_arguments')).map((each) => evaluate(each, at));
  return marked(node, termOf('call', [callee, ...values, ...types]), callee, values, at);
}

/** Notes a call that skips, focuses or mocks. Only a mock is still a step of the test. */
function marked(node: Syntax, call: Term, callee: Term, values: Term[], at: Place): Term {
  const kind = markingOf(callee, values);
  const tests = at.conditions
    .filter((condition) => condition.kind === 'if')
    .map((condition) => condition.term);
  const conditional = tests.length > 0 || /assum|importor/i.test(pathOf(callee));
  if (kind)
    mark(at, { kind, term: kind === 'mock' ? call : termOf(kind, tests), line: node.line, conditional });
  return kind && kind !== 'mock' ? NOTHING : call;
}

function evaluateParts(node: Syntax, at: Place): Term[] {
  const isChoice = /^(ternary|conditional)_expression$/.test(node.type);
  const isLazy = /^(&&|\|\||\?\?|and|or)$/.test(field(node, 'operator')?.text ?? '');
  const kids: Term[] = [];
  for (const child of node.children) {
    if (
      child.type === 'type_annotation' ||
      (child.children.length === 0 && !child.named && NO_MEANING.test(child.text))
    )
      continue;
    const isLabel = /^(key|name|field)$/.test(child.field ?? '') && /identifier$/.test(child.type);
    const key = child.field === 'key' && node.type === 'pair' && /^(['"])[\w$]+\1$/.test(child.text);
    if (isLabel && at.owner.source.grammar + node.type !== 'pythonpair') kids.push(leaf('name', child.text));
    else if (key && at.owner.source.grammar !== 'python') kids.push(leaf('name', child.text.slice(1, -1)));
    else kids.push(evaluate(child, kids[0] && (isChoice || isLazy) ? under(at, 'if', kids[0], node) : at));
  }
  return kids;
}

/** What an expression stands for. Reading it counts the checks inside it. */
export function evaluate(node: Syntax | undefined, at: Place): Term {
  if (!node) return NOTHING;
  if (!node.named) return leaf('sign', node.text.replace(/\s+/g, ' '));
  const literal = literalOf(node);
  if (literal !== undefined) return leaf('literal', literal);
  if (isCall(node)) return evaluateCall(node, at);
  const variable = variableIn(node);
  const known = variable === undefined ? undefined : resolve(variable, at);
  if (node.type === 'shorthand_property_identifier')
    return term('pair', leaf('name', node.text), known ?? leaf('name', node.text));
  if (known) return known;
  const [object, name] = memberParts(node) ?? [];
  if (object && name) return memberOf(evaluate(object, at), name, at);
  if (node.children.length === 0)
    return leaf(/fragment|content|escape|jsx_text/.test(node.type) ? 'literal' : 'name', node.text.trim());
  if (FUNCTION.test(node.type)) return describeFunction(node, at);
  if (SEE_THROUGH.test(node.type) || (node.type === 'expression_list' && parts(node).length === 1))
    return evaluate(parts(node)[0], at);
  if (BLOCK.test(node.type) && node.parent?.type.includes('class')) {
    const inner: Place = { ...at, scope: scopeIn(at.scope, true), quiet: 'all' };
    return termOf('block', [...at.reader.run(node, inner), ...inner.scope.names.values()]);
  }
  if (BLOCK.test(node.type) || node.type === 'if_expression') return termOf('block', at.reader.run(node, at));
  const binding = bindingOf(node);
  if (binding) return applyBinding(binding, at) ?? evaluate(binding.target, at);
  const inner = /case|match_arm|switch_(default|rule|block_st)/.test(node.type)
    ? under(at, 'if', evaluate(parts(node)[0], { ...at, quiet: 'all' }), node)
    : at;
  if (/_statement$/.test(node.type) && !/switch|match|select|defer|go_|delete|inc|dec/.test(node.type))
    return termOf('block', at.reader.run(node, at));
  return termOf(LIST.test(node.type) ? 'list' : node.type, evaluateParts(node, inner));
}
