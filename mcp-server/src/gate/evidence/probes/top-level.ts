import { type CodeSide, type Sides, spelledOut } from './sides.ts';
import { field, leavesOf, partsOf, quoted, type Syntax, within } from './syntax.ts';

const IMPORT: RegExp = /^(import_(declaration|statement|from_statement)|use_declaration)$/;
const IMPORT_LIST: RegExp = /^(import_(spec_list|clause)|named_imports|(scoped_)?use_list)$/;
/** Each is nothing more than what it holds. */
const WRAPPER: RegExp =
  /^((const|var|type|lexical|variable|field)_declaration|var_spec_list|(export|expression)_statement|variable_declarator)$/;
const ANYTHING = '*';

/** The names that an import binds, each with where it comes from. */
function bindingsOf(node: Syntax, prefix = ''): [string, string][] {
  if (IMPORT.test(node.type) || IMPORT_LIST.test(node.type)) {
    if (node.text.includes('*') && !node.text.includes(' as ')) return [[ANYTHING, node.text]];
    const source = field(node, 'source', 'module_name', 'path');
    const parts = partsOf(node).filter((part) => part !== source);
    if (parts.length === 0) return [[ANYTHING, node.text]];
    return parts.flatMap((part) => bindingsOf(part, `${prefix}${source?.text ?? ''} `));
  }
  const alias = field(node, 'alias') ?? (node.type === 'import_spec' ? field(node, 'name') : undefined);
  const name = (alias ?? node).text.match(/[\w$]+/g)?.at(-1);
  return [[name && name !== '_' ? name : ANYTHING, `${prefix}${node.text}`.replace(/\s+|::/g, '')]];
}

function importsOf(root: Syntax | undefined): [string, string][] {
  const outer = root ? within(root, ({ isFunction }) => !isFunction) : [];
  return outer.filter(({ type }) => IMPORT.test(type)).flatMap((node) => bindingsOf(node));
}

function namesIn(root: Syntax | undefined): Set<string> {
  return new Set(root ? within(root, ({ type }) => !IMPORT.test(type)).map(({ text }) => text) : []);
}

/** An import that changes what a name means to code that stays, or that is there only for what it does. */
function changedImport(path: string, side: CodeSide, other: CodeSide): string | undefined {
  const [root, otherRoot] = [side.roots.get(path), other.roots.get(path)];
  const kept = new Set(importsOf(otherRoot).map(String));
  const [here, there] = [namesIn(root), namesIn(otherRoot)];
  const isMoved = (name: string): boolean =>
    [...side.functions.keys()].some((each) => each.name === name && !other.functions.has(each));
  const found = importsOf(root).find(([name, source]) => {
    if (kept.has(String([name, source]))) return false;
    return name === ANYTHING || (here.has(name) && there.has(name) && !isMoved(name));
  });
  return found?.[1];
}

/** A Rust module of tests, or a plain attribute on what only this side defines. */
function isHarmlessItem(node: Syntax, defined: Set<Syntax>): boolean {
  const siblings = node.parent?.children ?? [];
  const next = siblings[siblings.indexOf(node) + 1];
  const isForTests = siblings[siblings.indexOf(node) - 1]?.text === '#[cfg(test)]';
  return isForTests || (/^#\[(inline|must_use|derive)\b/.test(node.text) && !!next && defined.has(next));
}

function isAccountedFor(node: Syntax, defined: Set<Syntax>): boolean {
  if (node.isFunction || defined.has(node) || IMPORT.test(node.type)) return true;
  if (/^package_(clause|declaration)$/.test(node.type)) return true;
  if (node.type === 'decorated_definition') return field(node, 'definition')?.isFunction ?? false;
  if (/^(attribute|mod)_item$/.test(node.type)) return isHarmlessItem(node, defined);
  const parts = partsOf(node).filter((part) => !/^(name|type)$/.test(part.field ?? ''));
  const held = parts.filter(({ type }) => type !== 'modifiers');
  return WRAPPER.test(node.type) && held.length > 0 && held.every((part) => isAccountedFor(part, defined));
}

function restOf(path: string, side: CodeSide): Syntax[] {
  const defined = new Set([...side.definitions.values()].map(({ node }) => node));
  const visit = (node: Syntax): Syntax[] => {
    if (isAccountedFor(node, defined)) return [];
    return node.children.length === 0 ? leavesOf(node) : node.children.flatMap(visit);
  };
  return (side.roots.get(path)?.children ?? []).flatMap(visit).filter(({ text }) => text !== ';');
}

/** What has changed in a file outside its functions, beyond imports and names that come or go with their users. */
export function changeAtTopLevel(path: string, { before, after }: Sides): string | undefined {
  const imported = changedImport(path, after, before) ?? changedImport(path, before, after);
  if (imported) return `the import of ${quoted(imported)} changed`;
  const [old, fresh] = [restOf(path, before), restOf(path, after)];
  for (let at = 0; at < Math.max(old.length, fresh.length); at++) {
    const [was, is] = [old[at], fresh[at]];
    if (was && is && spelledOut(was, before) === spelledOut(is, after)) continue;
    if (was && is) return `line ${is.line} has ${quoted(is.text)} where ${quoted(was.text)} stood`;
    return `${quoted((is ?? was)?.parent?.text ?? '')} was ${is ? 'added' : 'dropped'}`;
  }
  return undefined;
}
