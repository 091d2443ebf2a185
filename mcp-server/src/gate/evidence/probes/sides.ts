import { type ChangedFunction, type CodeChange, TOP_LEVEL } from '../changed-code.ts';
import { NAME } from './constructs.ts';
import { field, partsOf, readSyntax, type Syntax, within } from './syntax.ts';

export type SideName = 'before' | 'after';

const DECLARES: RegExp = /^((const|var|type)_spec|variable_declarator|(const|static|struct|enum|type)_item)$/;

/** A function or a constant that only one side has. It is judged as a part of the functions that use it. */
export interface Definition {
  name: string;
  node: Syntax;
  /** The function itself, or the constant's value. */
  value?: Syntax;
  changed: ChangedFunction;
}

/** The changed files, before or after. */
export interface CodeSide {
  name: SideName;
  roots: Map<string, Syntax>;
  functions: Map<ChangedFunction, Syntax>;
  definitions: Map<string, Definition>;
}

export type Sides = Record<SideName, CodeSide>;

function shortName({ name }: ChangedFunction): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

async function readSide(changes: CodeChange[], name: SideName): Promise<CodeSide> {
  const side: CodeSide = { name, roots: new Map(), functions: new Map(), definitions: new Map() };
  for (const { path, language, oldText, newText, functions } of changes) {
    const text = name === 'before' ? oldText : newText;
    const root = text === undefined ? undefined : await readSyntax(path, language, text);
    if (!root) continue;
    side.roots.set(path, root);
    const outer = within(root, ({ isFunction }) => !isFunction).filter(({ isFunction }) => isFunction);
    for (const changed of functions.filter((each) => each.name !== TOP_LEVEL)) {
      const node = outer.find(({ start }) => start === changed[name]?.start);
      if (node) side.functions.set(changed, node);
    }
  }
  return side;
}

/** The same function on the other side: itself, or its one namesake that left or entered another file. */
export function counterpart(changed: ChangedFunction, other: CodeSide): ChangedFunction | undefined {
  if (other.functions.has(changed)) return changed;
  const moved = [...other.functions.keys()].filter(
    (each) => each.name === changed.name && each.file !== changed.file && !(each.before && each.after),
  );
  return moved.length === 1 ? moved[0] : undefined;
}

function declarationsIn(root: Syntax | undefined): Omit<Definition, 'changed'>[] {
  return (root ? within(root, ({ isFunction }) => !isFunction) : []).flatMap((node) => {
    const isAssigned = node.type === 'assignment' && node.parent?.parent === root;
    const name = DECLARES.test(node.type) || isAssigned ? field(node, 'name', 'left') : undefined;
    const given = field(node, 'value', 'right');
    const [value, second] = given?.type === 'expression_list' ? partsOf(given) : [given];
    // To add to or take from a list that counts itself moves the values of the rest.
    const isCounted = node.type === 'const_spec' && /\biota\b/.test(node.parent?.text ?? '');
    return name && !second && !isCounted && !value?.isFunction ? [{ name: name.text, node, value }] : [];
  });
}

function define(side: CodeSide, other: CodeSide, changes: CodeChange[]): void {
  const found: Definition[] = [];
  for (const [changed, node] of side.functions)
    if (!counterpart(changed, other)) found.push({ name: shortName(changed), node, value: node, changed });
  for (const { path, functions } of changes) {
    const changed = functions.find(({ name }) => name === TOP_LEVEL);
    const kept = new Set(declarationsIn(other.roots.get(path)).map(({ name }) => name));
    for (const each of declarationsIn(side.roots.get(path)))
      if (changed && !kept.has(each.name)) found.push({ ...each, changed });
  }
  // Of two with one name, there is no telling which is meant.
  for (const each of found)
    if (found.filter(({ name }) => name === each.name).length === 1) side.definitions.set(each.name, each);
}

export async function readSides(changes: CodeChange[]): Promise<Sides> {
  const [before, after] = [await readSide(changes, 'before'), await readSide(changes, 'after')];
  define(before, after, changes);
  define(after, before, changes);
  return { before, after };
}

/** The definitions that a node uses, directly or not. */
export function usedBy(node: Syntax, side: CodeSide, found: Set<Definition> = new Set()): Set<Definition> {
  for (const { type, text } of within(node)) {
    const definition = NAME.test(type) || /_identifier$/.test(type) ? side.definitions.get(text) : undefined;
    if (definition && !found.has(definition)) usedBy(definition.node, side, found.add(definition));
  }
  return found;
}

/** A leaf's text, with the value for the name of a constant that only this side has. */
export function spelledOut({ type, text }: Syntax, side: CodeSide): string {
  const value = type === 'identifier' ? side.definitions.get(text)?.value : undefined;
  return value?.literal && value.type !== 'regex' ? value.text : text;
}
