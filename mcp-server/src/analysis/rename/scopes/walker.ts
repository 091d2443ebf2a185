import type { Node } from 'web-tree-sitter';
import type { ParsedFile } from '../../parsing/parser.ts';
import type { Language } from './language.ts';
import {
  ANY,
  type Binding,
  type Expression,
  type FileScopes,
  member,
  type Occurrence,
  type Scope,
  VALUE,
} from './model.ts';

const STRING: RegExp = /^(string_(fragment|content)|\w+_literal_content|multiline_string_fragment|jsx_text)$/;

type Maybe = Node | null | undefined;
type Shorthand = Pick<Occurrence, 'before' | 'after' | 'doubt'>;
export type Facts = Partial<Binding> & Pick<Occurrence, 'before' | 'beforeAt' | 'after'>;

export function field(node: Maybe, name: string): Node | undefined {
  return node?.childForFieldName(name) ?? undefined;
}

export function fields(node: Node, name: string): Node[] {
  return node.childrenForFieldName(name).filter((child) => child.isNamed);
}

export function parts(node: Maybe): Node[] {
  return node?.namedChildren.filter((child) => !child.type.endsWith('comment')) ?? [];
}

export function childOf(node: Maybe, type: string): Node | undefined {
  return node?.children.find((child) => child.type === type);
}

/** Builds a file's scopes. A language's rules say what each node declares and uses. */
export class Walker {
  readonly file: FileScopes;
  /** In the order of the walk. */
  readonly declarations: Occurrence[] = [];

  constructor(
    private readonly language: Language,
    { path, text, root }: ParsedFile,
  ) {
    const top: Scope = { ...emptyScope(path, root, 'module'), start: 0, end: text.length };
    this.file = {
      path,
      text,
      partial: root.hasError,
      top,
      exports: top,
      occurrences: new Map(),
      extensions: [],
      specifiers: [],
      dynamic: [],
      prose: [],
    };
  }

  read(root: Node): FileScopes {
    const prose = root.tree.language.types.filter((type) => type?.endsWith('comment') || STRING.test(type));
    for (const { type, startIndex: start, endIndex: end } of root.descendantsOfType(prose))
      this.file.prose.push({ start, end, kind: type.endsWith('comment') ? 'comment' : 'string' });
    try {
      this.visit(root, this.file.top);
    } catch (error) {
      // Nested more deeply than the stack allows.
      if (!(error instanceof RangeError)) throw error;
      this.file.partial = true;
    }
    return this.file;
  }

  visit(node: Maybe, scope: Scope): void {
    if (!node) return;
    const rule = Object.hasOwn(this.language.rules, node.type) ? this.language.rules[node.type] : undefined;
    if (rule) rule(this, node, scope);
    else this.inside(node, scope);
  }

  inside(node: Maybe, scope: Scope, ...except: Maybe[]): void {
    for (const child of node?.namedChildren ?? [])
      if (!except.some((other) => other?.id === child.id)) this.visit(child, scope);
  }

  open(node: Node, parent: Scope | undefined, role: Scope['role'] = 'block'): Scope {
    return { ...emptyScope(this.file.path, node, role), parent };
  }

  name(node: Node, scope: Scope, space: number = VALUE): Expression {
    return { kind: 'name', name: node.text, scope, at: node.startIndex, space };
  }

  module(specifier: string): Expression {
    return { kind: 'module', from: this.file.path, specifier };
  }

  record(occurrence: Occurrence): void {
    const others = this.file.occurrences.get(occurrence.name);
    if (others) others.push(occurrence);
    else this.file.occurrences.set(occurrence.name, [occurrence]);
  }

  use(node: Maybe, means: Expression, shorthand: Shorthand = {}): void {
    if (node) this.record({ name: node.text, start: node.startIndex, means, ...shorthand });
  }

  /** Binds a name without an occurrence, as for `this`. Declaring a name again adds to its binding. */
  bind(name: string, start: number, scope: Scope, facts: Partial<Binding> = {}): Binding {
    const binding: Binding = { kind: 'binding', name, scope, start, space: VALUE, ...facts };
    const others = scope.bindings.get(name) ?? [];
    const same = others.find((other) => this.language.mergesSpaces || other.space === binding.space);
    if (!same || binding.shadows) {
      scope.bindings.set(name, [...others, binding]);
      return binding;
    }
    same.space |= binding.space;
    same.borrowed &&= binding.borrowed;
    same.isFixed ||= binding.isFixed;
    same.members ??= binding.members;
    same.parameters = binding.parameters ?? same.parameters;
    same.value = undefined;
    return same;
  }

  /**
   * A declaration is looked up like any use, from `seenFrom` if it is hoisted out of there.
   * That is how two declarations of one name are found to collide.
   */
  declare(node: Maybe, scope: Scope, facts: Facts = {}, seenFrom: Scope = scope): Binding | undefined {
    if (!node) return undefined;
    const { before, beforeAt, after, ...rest } = facts;
    const { text: name, startIndex: start } = node;
    const declares = this.bind(name, start, scope, rest);
    const space = facts.space ?? (facts.alias ? ANY : VALUE);
    const at = Math.max(start, facts.visibleFrom ?? 0);
    const means: Expression =
      scope.role === 'class'
        ? member(scope, name, space)
        : { kind: 'name', name, scope: seenFrom, at, space };
    const occurrence = { name, start, means, declares, before, beforeAt, after };
    this.record(occurrence);
    this.declarations.push(occurrence);
    return declares;
  }

  /** `name`, or `name as alias`, in an import or an export. */
  borrow(name: Node, alias: Maybe, source: Expression, scope: Scope): void {
    this.use(name, source, alias ? {} : { after: ` as ${name.text}` });
    const before = alias ? undefined : `${name.text} as `;
    this.declare(alias ?? name, scope, { space: ANY, alias: source, borrowed: true, before });
  }
}

function emptyScope(file: string, node: Node, role: Scope['role']): Scope {
  const [start, end] = [node.startIndex, node.endIndex];
  return { kind: 'scope', role, file, start, end, bindings: new Map(), wildcards: [], bases: [] };
}
