import { posix } from 'node:path';
import {
  ANY,
  type Binding,
  type Expression,
  type FileScopes,
  type Scope,
  TYPE,
  UNKNOWN,
  type Unknown,
} from './model.ts';
import type { Workspace } from './workspace.ts';

interface Module {
  kind: 'located';
  from: string;
  specifier: string;
  files: string[];
}
type Holder = Scope | Module | Unknown | undefined;
/** `undefined` is something that is surely not the project's. */
export type Found = Binding | Holder;
/** What is renamed: a binding, or the module in the file at this path. */
export type Identity = Binding | string;

const UNDECLARED: Unknown = { kind: 'unknown', why: 'undeclared' };
const UNTRACED: Unknown = { kind: 'unknown', why: 'import' };
const LONGEST_CHAIN = 50;

export function stemOf(path: string): string {
  return posix.basename(path).replace(/(?<=.)(\.d)?\.\w+$/, '');
}

/** Says what expressions mean. It remembers its answers, so it serves one pass of `Workspace.answer`. */
export class Resolver {
  private readonly known: Map<Expression, Found> = new Map();

  constructor(private readonly workspace: Workspace) {}

  find(expression: Expression): Found {
    if (this.known.has(expression)) return this.known.get(expression);
    // Ends a cycle.
    this.known.set(expression, UNKNOWN);
    const found = this.evaluate(expression);
    this.known.set(expression, found);
    return found;
  }

  /** One identity for a declaration, its imports and re-exports under the same name, and its overrides. */
  identify(found: Found, depth: number = 0): Identity | undefined {
    if (found?.kind === 'located') return found.files[0];
    if (found?.kind !== 'binding') return undefined;
    if (depth > LONGEST_CHAIN) return found;
    const source = found.alias ? this.behindDefault(this.find(found.alias)) : this.overridden(found)[0];
    const identity = this.identify(source, depth + 1);
    if (typeof identity !== 'string') return identity?.name === found.name ? identity : found;
    return this.workspace.modules.nested && stemOf(identity) === found.name ? identity : found;
  }

  overridden({ scope, name, space }: Binding): Binding[] {
    if (name.startsWith('#')) return [];
    return scope.bases.flatMap((base) => this.inside(this.classOf(base), name, space) ?? []);
  }

  /** Where the members of something are. */
  holder(found: Found, depth: number = 0): Holder {
    if (found?.kind !== 'binding') return found === UNDECLARED ? undefined : found;
    const source = found.alias ?? found.value;
    if (found.members) return found.members;
    return source && depth < LONGEST_CHAIN ? this.holder(this.find(source), depth + 1) : UNKNOWN;
  }

  inside(holder: Holder, name: string, space: number, seen: Set<Scope> = new Set()): Binding | undefined {
    if (holder?.kind === 'located')
      return first(this.workspace.files(this.narrowed(holder.files, name)), (file) =>
        this.inside(file.exports, name, space, seen),
      );
    if (holder?.kind !== 'scope' || seen.has(holder)) return undefined;
    seen.add(holder);
    return (
      own(holder, name, space) ??
      this.added(holder, name, space) ??
      first(holder.bases, (base) => this.inside(this.classOf(base), name, space, seen)) ??
      this.starred(holder, name, space, seen)
    );
  }

  /** A class, even where it is a CommonJS module's whole export. */
  classOf(expression: Expression): Holder {
    const holder = this.holder(this.find(expression));
    return holder?.kind === 'located' ? this.holder(this.inside(holder, 'default', ANY) ?? UNKNOWN) : holder;
  }

  private evaluate(expression: Expression): Found {
    switch (expression.kind) {
      case 'name':
        return this.lookUp(expression);
      case 'member':
        return this.member(expression);
      case 'keyword':
        return this.keyword(expression.of, expression.name);
      case 'module':
        return this.locate(expression.from, expression.specifier);
      case 'instance': {
        const holder = this.classOf(expression.of);
        const callee = this.find(expression.of);
        // Calling an instance looks just like making one.
        const isCalled = callee?.kind === 'binding' && callee.value && this.inside(holder, '__call__', ANY);
        return holder?.kind === 'scope' && holder.role === 'class' && !isCalled ? holder : UNKNOWN;
      }
      case 'unless':
        return this.find(expression.known)?.kind === 'unknown' ? this.find(expression.otherwise) : undefined;
      case 'either': {
        const found = this.find(expression.first);
        return found?.kind === 'binding' ? found : this.find(expression.otherwise);
      }
      default:
        return expression;
    }
  }

  private lookUp({ name, scope: start, at, space }: Expression & { kind: 'name' }): Found {
    const { language } = this.workspace;
    const file = this.workspace.file(start.file);
    for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
      if (scope.outer?.get(name) === 'global' && file) scope = file.top;
      const here = own(scope, name, space, at);
      const isShared = scope === file?.top && !here?.borrowed;
      const found =
        (isShared ? this.amongSiblings(file, name, space) : undefined) ??
        here ??
        (scope.role === 'class' && language.inheritsNames
          ? this.inside(scope, name, space)
          : this.starred(scope, name, space, new Set([scope])));
      if (found) return found;
    }
    return (language.namesModules && space & TYPE && this.locate(start.file, name)) || UNDECLARED;
  }

  /** In a language where the files of one package share their names. */
  private amongSiblings(file: FileScopes, name: string, space: number): Binding | undefined {
    const siblings = this.narrowed(this.workspace.modules.siblings?.(file) ?? [], name);
    return first(this.workspace.files(siblings), (other) =>
      other.packageName === file.packageName ? own(other.exports, name, space) : undefined,
    );
  }

  private member(expression: Expression & { kind: 'member' }): Found {
    const { of, name, space } = expression;
    const receiver = this.holder(this.find(of));
    if (!receiver || receiver.kind === 'unknown') return receiver;
    // All the blocks that add to a type are searched in one order, so that a name declared twice is noticed.
    const extended =
      receiver.kind === 'scope' && receiver.extending && this.holder(this.find(receiver.extending));
    const found =
      (extended ? this.inside(extended, name, space) : undefined) ?? this.inside(receiver, name, space);
    if (found && found.alias !== expression) return found;
    if (receiver.kind === 'scope') return receiver.role === 'class' ? UNKNOWN : UNTRACED;
    const nested = this.workspace.modules.nested?.(receiver.specifier, name);
    return (nested !== undefined && this.locate(receiver.from, nested)) || UNTRACED;
  }

  private keyword(callee: Expression, name: string): Found {
    let found = this.find(callee);
    for (let depth = 0; found?.kind === 'binding' && found.alias && depth < LONGEST_CHAIN; depth++)
      found = this.find(found.alias);
    if (!found || found === UNDECLARED) return undefined;
    const members = found.kind === 'binding' ? found.members : undefined;
    const called = members ? this.inside(members, '__init__', ANY) : found;
    // A class with no initialiser of its own, such as a dataclass, takes its fields.
    const field = members && !called ? this.inside(members, name, ANY) : undefined;
    const parameter =
      called?.kind === 'binding' && called.parameters ? own(called.parameters, name, ANY) : undefined;
    return field ?? (parameter?.isParameter ? parameter : { kind: 'unknown', why: 'keyword' });
  }

  private locate(from: string, specifier: string): Module | undefined {
    const files = this.workspace.modules.locate(from, specifier);
    return files && { kind: 'located', from, specifier, files };
  }

  private starred(scope: Scope, name: string, space: number, seen: Set<Scope>): Binding | undefined {
    return first(scope.wildcards, (wildcard) => {
      const holder = this.holder(this.find(wildcard));
      const source = holder?.kind === 'located' && holder.files.length === 1 ? holder.files[0] : undefined;
      const listed = source === undefined ? undefined : this.workspace.file(source)?.exports.listed;
      const found = listed?.has(name) === false ? undefined : this.inside(holder, name, space, seen);
      return found?.isPrivate && !listed ? undefined : found;
    });
  }

  private added(type: Scope, name: string, space: number): Binding | undefined {
    if (type.role !== 'class' || this.workspace.language.modulesAreValues) return undefined;
    const blocks = this.workspace.files(this.workspace.mentioning(name)).flatMap((file) => file.extensions);
    return first(blocks, (block) => {
      const found = own(block, name, space);
      return found && block.extending && this.holder(this.find(block.extending)) === type ? found : undefined;
    });
  }

  /** A default export has no name of its own, so an import that repeats the declaration's name follows it. */
  private behindDefault(found: Found): Found {
    const binding = found?.kind === 'located' ? this.inside(found, 'default', ANY) : found;
    return binding?.kind === 'binding' && binding.name === 'default' && binding.alias
      ? this.find(binding.alias)
      : found;
  }

  /** A module of several files has no re-exports, so a file that lacks the word need not be parsed. */
  private narrowed(files: string[], name: string): string[] {
    return files.length < 2 ? files : files.filter((path) => this.workspace.mentioning(name).has(path));
  }
}

function own(scope: Scope, name: string, space: number, at: number = Infinity): Binding | undefined {
  const visible =
    scope.bindings.get(name)?.filter((each) => each.space & space && (each.visibleFrom ?? 0) <= at) ?? [];
  const imported = space === ANY ? visible.find((each) => each.borrowed) : undefined;
  // The alternatives of one pattern bind the same variable.
  const latest = visible.findLast((each) => each.shadows);
  const local = latest && visible.find((each) => each.shadows && each.visibleFrom === latest.visibleFrom);
  return local ?? imported ?? visible.find((each) => !each.borrowed) ?? visible[0];
}

function first<T>(items: T[], find: (item: T) => Binding | undefined): Binding | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}
