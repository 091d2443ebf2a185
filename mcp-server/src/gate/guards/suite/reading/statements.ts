import { alter, applyBinding, memberOf } from './bindings.ts';
import { runIf, runJump, runLoop, runTry, runWith } from './control.ts';
import { evaluate } from './expressions.ts';
import { describeFunction } from './functions.ts';
import { claimOf, claimThat, isAssertion, isFailure } from './matchers.ts';
import { mark, type Place, record, recordStep } from './place.ts';
import { assign, scopeIn } from './scope.ts';
import { argumentsOf, BLOCK, bindingOf, calleeOf, FUNCTION, JUMP, LOOP, memberParts } from './shapes.ts';
import { field, parts, type Syntax } from './syntax.ts';
import { CONTEXT, leaf, NOTHING, pathOf, type Term, term } from './terms.ts';

const WRAPPER: RegExp =
  /^(program|module|source_file|expression_statement|(lexical|variable|local_variable|field|var|const)_declaration|var_spec_list|export_statement|(else|finally)_clause|await|await_expression|labeled_statement|resource_specification)$/;
const NO_EFFECT: RegExp =
  /^(modifiers|\w*attribute_item|(pass|empty|global|nonlocal)_statement|export_clause|hash_bang_line|(interface|type_alias|type|ambient)_declaration|(struct|enum|impl|trait|type)_item)$/;
const NO_CHECK: RegExp =
  /^(console\.\w+|print|fmt\.Print\w*|System\.(out|err)\.\w+|t|t\.(end|pass|comment|diagnostic|log|Logf?|Helper|Parallel)|Ok|unittest\.main)$/;
const PLAN: RegExp = /^t\.plan$|\bexpect\.assertions$|\bassert\.expect$/;
const ALTERS: RegExp =
  /\.(push|pop\w*|shift|unshift|splice|sort|reverse|fill|clear|delete|remove|append|extend|insert|update|add|set|put|truncate|retain)$/;

/** A bare failure says that the conditions which lead to it do not hold. */
function recordFailure(node: Syntax, at: Place): void {
  const last = at.conditions.at(-1);
  if (last?.kind === 'if')
    record({ ...at, conditions: at.conditions.slice(0, -1) }, node, claimThat(last.term, false));
  else record(at, node, { relation: 'unreached', strictness: 0, operands: [] });
}

function noteAlteration(node: Syntax, value: Term, at: Place): void {
  const path = pathOf(value);
  const [receiver] = memberParts(node) ?? memberParts(calleeOf(node) ?? node) ?? [];
  if (/^(Object\.assign|setattr|delete|copy)$/.test(path)) alter(argumentsOf(node)[0] ?? node, value, at);
  else if (receiver && ALTERS.test(path)) alter(receiver, value, at);
  else if (/^(delete|del)\b/.test(node.text)) alter(parts(node)[0] ?? node, value, at);
}

function runExpression(node: Syntax, at: Place): Term[] {
  const value = evaluate(node, at);
  const path = pathOf(value);
  const isResult =
    node.field === 'body' || at.owner.source.grammar === 'rust' || /^return/.test(node.parent?.type ?? '');
  if (value.key === NOTHING.key || (value.type === 'call' && NO_CHECK.test(path))) return [];
  if (value.kids.length === 0) return isResult ? [value] : [];
  if (PLAN.test(path)) {
    if (!at.quiet) at.owner.plan = { count: Number(value.kids[1]?.text), line: node.line };
  } else if (isFailure(value)) recordFailure(node, at);
  else if (isAssertion(value)) record(at, node, claimOf(value, at.owner.source.grammar));
  else if (value.type === 'call' && value.kids.slice(1).some(({ key }) => key === CONTEXT.key))
    record(at, node, { relation: 'delegated', strictness: 0, operands: [value] });
  else {
    noteAlteration(node, value, at);
    if (value.type !== 'block' && !(isResult && at.calls.length > 0)) recordStep(at, node, value);
    return [value];
  }
  return [];
}

function runThrow(node: Syntax, at: Place): Term[] {
  const thrown = evaluate(parts(node)[0], at);
  if (/SkipTest|skip\.Exception/.test(node.text)) mark(at, { kind: 'skip', term: NOTHING, line: node.line });
  else if (!at.quiet) recordFailure(node, at);
  return [term('throw', thrown)];
}

function declare(node: Syntax, at: Place): void {
  const definition = field(node, 'definition') ?? node;
  const isFixture = node !== definition && /^@[\w.]*\b(fixture|staticmethod|classmethod)\b/.test(node.text);
  const plain = FUNCTION.test(definition.type) && (node === definition || isFixture);
  const value = plain ? describeFunction(definition, at) : evaluate(node, { ...at, quiet: 'all' });
  const isMethod =
    field(node, 'receiver') || /^\((self|cls)\b/.test(field(definition, 'parameters')?.text ?? '');
  at.scope.names.set(`${isMethod ? '.' : ''}${field(definition, 'name')?.text}`, value);
}

function isDeclaration(node: Syntax): boolean {
  if (/^(class_(declaration|definition)|decorated_definition)$/.test(node.type)) return true;
  return FUNCTION.test(node.type) && /_(declaration|definition|item)$/.test(node.type);
}

function runAll(node: Syntax, at: Place): Term[] {
  const { dialect, owner } = at;
  const statements = parts(node).filter((each) => each.field !== 'type' && each.field !== 'label');
  if (owner.source.grammar !== 'python')
    for (const each of statements)
      if (isDeclaration(each) && FUNCTION.test(each.type) && !dialect.define(each, owner)) declare(each, at);
  return statements.flatMap((each) => run(each, at));
}

/** Binds what a statement imports, and says whether it is an import. */
function runImport(node: Syntax, at: Place): boolean {
  const imported = at.dialect.imports(node, at.owner.source.path);
  for (const { local, module, name } of imported ?? []) {
    const whole = leaf('module', module);
    assign(at.scope, local, name && name !== 'default' ? memberOf(whole, name, at) : whole);
  }
  return Boolean(imported);
}

export function run(node: Syntax | undefined, at: Place): Term[] {
  if (!node || NO_EFFECT.test(node.type)) return [];
  const { type } = node;
  if (runImport(node, at) || at.reader.define(node, at)) return [];
  if (BLOCK.test(type) && node.field !== 'body' && type !== 'statement_list')
    return runAll(
      node,
      at.owner.source.grammar === 'python' ? at : { ...at, scope: scopeIn(at.scope, false) },
    );
  if (BLOCK.test(type) || WRAPPER.test(type)) return runAll(node, at);
  if (/^(if_statement|if_expression|elif_clause)$/.test(type)) return runIf(node, at);
  if (LOOP.test(type)) return runLoop(node, at);
  if (/^try_\w*statement$/.test(type)) return runTry(node, at);
  if (type === 'with_statement') return runWith(node, at);
  if (JUMP.test(type) || /^yield/.test(type)) return runJump(node, at);
  if (/^(throw|raise)_statement$/.test(type)) return runThrow(node, at);
  const binding = bindingOf(node);
  if (binding) {
    const statement = applyBinding(binding, at);
    if (statement) recordStep(at, node, statement);
    return statement ? [statement] : [];
  }
  if (isDeclaration(node)) declare(node, at);
  else if (type === 'assert_statement') record(at, node, claimThat(evaluate(parts(node)[0], at), true));
  else if (/_statement$/.test(type) && !/switch|match|select|defer|go_|delete|inc|dec/.test(type))
    return runAll(node, at);
  else return runExpression(node, at);
  return [];
}
