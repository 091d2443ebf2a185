import { mark, type Place } from './place.ts';
import { assign, lookUp } from './scope.ts';
import { type Binding, memberParts, NAME, rootOf } from './shapes.ts';
import { field, parts, type Syntax } from './syntax.ts';
import { chainOf, leaf, member, NOTHING, type Term, term } from './terms.ts';

const EXPORT: RegExp = /^(module\.)?exports\b/;

/** The name under which a variable, or a field of the test's own object, is kept. */
export function variableIn(node: Syntax): string | undefined {
  if (NAME.test(node.type) && !memberParts(node)) return node.text;
  const [object, name] = memberParts(node) ?? [];
  return object && /^(self|this|cls)$/.test(object.text) ? `.${name}` : undefined;
}

/** A name of the module that another changed test file is, or else a plain member. */
export function memberOf(object: Term, name: string, at: Place): Term {
  const scope = object.type === 'module' ? at.reader.files.get(object.text) : undefined;
  return scope?.names.get(name) ?? member(object, name);
}

export function bind(pattern: Syntax, value: Term, at: Place, declares: boolean): void {
  const name = variableIn(pattern);
  if (name !== undefined) {
    if (declares) at.scope.names.set(name, value);
    else assign(at.scope, name, value);
    return;
  }
  const inner = parts(pattern).filter(({ type }) => type !== 'mutable_specifier');
  for (const [position, part] of inner.entries()) {
    const target = field(part, 'value', 'left') ?? part;
    if (pattern.type === 'object_pattern')
      bind(target, memberOf(value, (field(part, 'key') ?? target).text, at), at, declares);
    else if (inner.length === 1 && !/array|list_pattern/.test(pattern.type))
      bind(target, value, at, declares);
    else {
      const listed = value.type === 'list' && value.kids.length === inner.length && value.kids[position];
      bind(target, listed || term('item', value, leaf('position', `${position}`)), at, declares);
    }
  }
}

function isOutside(value: Term): boolean {
  const chain = chainOf(value);
  return /^(module|name|context)$/.test(chain[0]?.type ?? '') && chain.every(({ type }) => type !== 'call');
}

/** Notes that a statement alters what a variable holds. Says whether that variable is the test's own. */
export function alter(target: Syntax, how: Term, at: Place): boolean {
  const name = variableIn(rootOf(target));
  const held = name === undefined ? undefined : lookUp(at.scope, name);
  if (name === undefined || !held || isOutside(held)) return false;
  assign(at.scope, name, term('altered', held, how));
  return true;
}

/** Gives the statement's term where it does more than name a value. */
export function applyBinding({ target, value, declares, updates }: Binding, at: Place): Term | undefined {
  const { evaluate } = at.reader;
  const given = evaluate(value, at);
  const single =
    target.type === 'expression_list' && parts(target).length === 1 ? parts(target)[0] : undefined;
  const left = single ?? target;
  if (EXPORT.test(left.text)) at.scope.names.set(memberParts(left)?.[1] ?? 'exports', given);
  const isPart = rootOf(left) !== left;
  const name = variableIn(left);
  const isForeign =
    !declares && name && name !== '_' && at.owner.source.grammar === 'go' && !lookUp(at.scope, name);
  if (!isPart && !updates && !isForeign) {
    bind(left, value ? given : NOTHING, at, declares);
    return undefined;
  }
  const statement = term('assignment', evaluate(left, at), given);
  if (!alter(left, statement, at) && !EXPORT.test(left.text))
    mark(at, { kind: 'mock', term: statement, line: target.line });
  return statement;
}
